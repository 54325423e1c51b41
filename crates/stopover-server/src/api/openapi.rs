//! The OpenAPI 3.1 document, with every schema and parameter derived from the types.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Map, Value, json};
use stopover::{Answer, ErrorCode, Format, Request, SearchAnswer};

use super::info::Description;
use super::plain::{JsonFirst, simplify};
use super::suggest::{self, Suggestions};
use super::{MEDIA_TYPES, RouteParameters, SearchParameters};
use crate::Config;
use crate::reply::failure::{Failure, HttpCode};
use crate::reply::json::{self, JSON};

/// For each operation, its `parameters`, its `request` and its `answer` on the built-in sample, with
/// long lists cut short, and `further` requests.
const EXAMPLES: &str = include_str!("examples.json");

pub(crate) fn text(config: &Config) -> String {
    let mut document = document(config);
    simplify(&mut document);
    json::text(&JsonFirst(&document))
}

fn document(config: &Config) -> Value {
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
        "responses": responses::<Answer>(&MEDIA_TYPES, &mut output),
    });
    route["responses"]["408"] = failure("The body came too slowly.", &mut output);
    let too_large = format!("The body has over {} bytes.", config.max_body_bytes);
    route["responses"]["413"] = failure(&too_large, &mut output);
    let search = json!({
        "operationId": "search",
        "summary": "List the places that match a query",
        "parameters": parameters::<SearchParameters>(&mut input),
        "responses": responses::<SearchAnswer>(&MEDIA_TYPES, &mut output),
    });
    let suggest = json!({
        "operationId": "suggest",
        "summary": "Complete a text to kinds, names and addresses that the data has",
        "parameters": parameters::<suggest::Parameters>(&mut input),
        "responses": responses::<Suggestions>(&MEDIA_TYPES[..1], &mut output),
    });
    let info = json!({
        "operationId": "info",
        "summary": "Describe the data and the service's limits",
        "responses": responses::<Description>(&MEDIA_TYPES[..1], &mut output),
    });
    let health = json!({
        "operationId": "health",
        "summary": "Tell that the service is up, however busy it is",
        "responses": {"200": {"description": "It is up.", "content": {JSON: {
            "schema": {"title": "Health", "type": "object", "properties": {"status": {"description": "Always `ok`.", "type": "string"}}},
            "example": {"status": "ok"},
        }}}},
    });
    let metrics = json!({
        "operationId": "metrics",
        "summary": "Count the requests, the answers and the queue, in Prometheus's text format",
        "responses": {"200": {"description": "The metrics.", "content": {"text/plain": {"schema": {"type": "string"}}}}},
    });

    output.subschema_for::<ErrorCode>();
    output.subschema_for::<HttpCode>();
    let mut schemas = input.take_definitions(true);
    schemas.extend(output.take_definitions(true));
    let keys = &mut schemas["Request"]["properties"];
    keys["via"]["maxItems"] = config.max_stops.into();
    keys["choices"]["maximum"] = config.max_choices.into();
    keys["frontier"]["maximum"] = config.max_frontier.into();
    let length = format!("It has at most {} characters.", config.max_query_length);
    let least =
        format!("Its least counts towards the {} stops that a request may have.", config.max_stops);
    let listed = format!("All stops together list at most {}.", config.max_listed.min(1000));
    for (pointer, cap) in [
        ("Request/properties/park", &length),
        ("Via/anyOf/0", &length),
        ("ViaObject/properties/query", &length),
        ("ViaObject/properties/among", &listed),
        ("ViaObject/properties/count", &least),
    ] {
        let (name, path) = pointer.split_at(pointer.find('/').unwrap_or_default());
        let line =
            schemas[name].pointer_mut(&format!("{path}/description")).expect("it is described");
        *line = format!("{} {cap}", line.as_str().unwrap_or_default()).into();
    }
    schemas["ViaObject"]["properties"]["among"]["maxItems"] = config.max_listed.min(1000).into();
    schemas["Via"]["anyOf"][0]["maxLength"] = config.max_query_length.into();
    let [route, search, suggest, info] = [route, search, suggest, info].map(with_examples);
    json!({
        "openapi": "3.1.0",
        "info": {"title": "Stopover", "version": env!("CARGO_PKG_VERSION")},
        // Relative to this document, so that it holds under any prefix.
        "servers": [{"url": "."}],
        "paths": {
            "/v1/route": {"post": route},
            "/v1/search": {"get": search},
            "/v1/suggest": {"get": suggest},
            "/v1/info": {"get": info},
            "/healthz": {"get": health},
            "/metrics": {"get": metrics},
        },
        "components": {"schemas": schemas},
    })
}

fn with_examples(mut operation: Value) -> Value {
    let all: Value = serde_json::from_str(EXAMPLES).expect("the examples are JSON");
    let own = &all[operation["operationId"].as_str().unwrap_or_default()];
    for parameter in
        operation.get_mut("parameters").and_then(Value::as_array_mut).into_iter().flatten()
    {
        if let Some(value) = parameter["name"].as_str().and_then(|name| own["parameters"].get(name))
        {
            parameter["example"] = value.clone();
        }
    }
    if let Some(request) = own.get("request") {
        let content = &mut operation["requestBody"]["content"][JSON];
        content["examples"] = own["further"].clone();
        content["examples"]["errand"] =
            json!({"summary": "The one that is answered below", "value": request});
    }
    operation["responses"]["200"]["content"][JSON]["example"] = own["answer"].clone();
    operation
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

fn responses<T: JsonSchema>(formats: &[(Format, &str)], generator: &mut SchemaGenerator) -> Value {
    let content = formats.iter().map(|&(format, media)| match format {
        Format::Json => (media.to_owned(), json!({"schema": generator.subschema_for::<T>()})),
        Format::GeoJson => (media.to_owned(), json!({"schema": {"type": "object"}})),
        _ => (media.to_owned(), json!({"schema": {"type": "string"}})),
    });
    let content = Map::from_iter(content);
    let mut overloaded = failure("The service is busy.", generator);
    overloaded["headers"] = json!({"Retry-After": {"schema": {"type": "integer"}}});
    json!({
        "200": {"description": "The answer.", "content": content},
        "400": failure("The request is malformed, or over a limit.", generator),
        "503": overloaded,
        "default": failure("Another refusal or failure.", generator),
    })
}

fn failure(description: &str, generator: &mut SchemaGenerator) -> Value {
    let schema = generator.subschema_for::<Failure>();
    json!({"description": description, "content": {JSON: {"schema": schema}}})
}
