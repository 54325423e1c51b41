//! The OpenAPI 3.1 document, with every schema and parameter derived from the types.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Map, Value, json};
use stopover::{Answer, Format, Request, SearchAnswer};

use crate::Config;
use crate::api::{MEDIA_TYPES, RouteParameters, SearchParameters};
use crate::failure::Failure;
use crate::json::JSON;

pub(crate) fn document(config: &Config) -> Value {
    let mut settings = SchemaSettings::draft2020_12();
    settings.definitions_path = "/components/schemas".into();
    let mut input = settings.clone().for_deserialize().into_generator();
    let mut output = settings.for_serialize().into_generator();

    let mut route = json!({
        "operationId": "route",
        "summary": "Find the best route through a place for each stop",
        "description": "Having no route is an answer too: see its status and reason.",
        "parameters": parameters::<RouteParameters>(&mut input),
        "requestBody": {"required": true, "content": {JSON: {"schema": input.subschema_for::<Request>()}}},
        "responses": responses::<Answer>(&mut output),
    });
    route["responses"]["408"] = failure("The body came too slowly.", &mut output);
    let too_large = format!("The body has over {} bytes.", config.max_body_bytes);
    route["responses"]["413"] = failure(&too_large, &mut output);
    let search = json!({
        "operationId": "search",
        "summary": "List the places that match a query",
        "parameters": parameters::<SearchParameters>(&mut input),
        "responses": responses::<SearchAnswer>(&mut output),
    });
    let health = json!({
        "operationId": "health",
        "summary": "Tell that the service is up, however busy it is",
        "responses": {"200": {"description": "It is up.", "content": {JSON: {"example": {"status": "ok"}}}}},
    });

    let mut schemas = input.take_definitions(true);
    schemas.extend(output.take_definitions(true));
    let via = &mut schemas["Request"]["properties"]["via"];
    via["maxItems"] = config.max_stops.into();
    via["items"]["maxLength"] = config.max_query_length.into();
    json!({
        "openapi": "3.1.0",
        "info": {"title": "Stopover", "version": env!("CARGO_PKG_VERSION")},
        // Relative to this document, so that it holds under any prefix.
        "servers": [{"url": "."}],
        "paths": {"/v1/route": {"post": route}, "/v1/search": {"get": search}, "/healthz": {"get": health}},
        "components": {"schemas": schemas},
    })
}

/// Each field of `T` as a parameter of the query string.
fn parameters<T: JsonSchema>(generator: &mut SchemaGenerator) -> Vec<Value> {
    let schema = T::json_schema(generator).to_value();
    let parameter = |(name, field): (&String, &Value)| {
        let required = schema["required"].as_array().is_some_and(|all| all.contains(&json!(name)));
        json!({
            "name": name, "in": "query", "required": required,
            "description": field["description"], "schema": field,
        })
    };
    schema["properties"].as_object().into_iter().flatten().map(parameter).collect()
}

fn responses<T: JsonSchema>(generator: &mut SchemaGenerator) -> Value {
    let content = MEDIA_TYPES.map(|(format, media)| match format {
        Format::Json => (media.to_owned(), json!({"schema": generator.subschema_for::<T>()})),
        _ => (media.to_owned(), json!({})),
    });
    let mut overloaded = failure("The service is busy.", generator);
    overloaded["headers"] = json!({"Retry-After": {"schema": {"type": "integer"}}});
    json!({
        "200": {"description": "The answer.", "content": Map::from_iter(content)},
        "400": failure("The request is malformed, or over a limit.", generator),
        "503": overloaded,
        "default": failure("Another refusal or failure.", generator),
    })
}

fn failure(description: &str, generator: &mut SchemaGenerator) -> Value {
    let schema = generator.subschema_for::<Failure>();
    json!({"description": description, "content": {JSON: {"schema": schema}}})
}
