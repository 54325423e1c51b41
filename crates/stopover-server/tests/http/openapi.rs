//! The OpenAPI document against the service that it describes.

use serde_json::{Value, json};
use stopover_server::Config;

use crate::SAMPLE;
use crate::api::walk;
use crate::client::Server;

/// Checks that `value` has the keys that `schema` requires and no others, all the way down.
fn conforms(value: &Value, schema: &Value, document: &Value) {
    if let Some(pointer) = schema["$ref"].as_str() {
        return conforms(value, document.pointer(&pointer[1..]).expect(pointer), document);
    }
    for item in value.as_array().into_iter().flatten() {
        conforms(item, &schema["items"], document);
    }
    let (Some(object), true) = (value.as_object(), schema["properties"].is_object()) else {
        return;
    };
    for key in schema["required"].as_array().into_iter().flatten() {
        assert!(object.contains_key(key.as_str().unwrap()), "{key} is missing");
    }
    for (key, value) in object {
        let mut forms =
            [schema].into_iter().chain(schema["anyOf"].as_array().into_iter().flatten());
        conforms(value, forms.find_map(|form| form["properties"].get(key)).expect(key), document);
    }
}

#[test]
fn the_openapi_document_describes_what_is_sent() {
    let server = Server::start(&SAMPLE, Config::new());
    let document = server.get("/openapi.json").json();
    let check = |value: Value, part: &Value| {
        let schema = &part["content"]["application/json"]["schema"];
        assert!(schema["$ref"].is_string());
        conforms(&value, schema, &document);
    };
    let (route, search) =
        (&document["paths"]["/v1/route"]["post"], &document["paths"]["/v1/search"]["get"]);
    check(walk(), &route["requestBody"]);
    check(server.route(&walk()).json(), &route["responses"]["200"]);
    check(server.get("/v1/search?q=bar&near=Ateneum").json(), &search["responses"]["200"]);
    let error = server.route(&json!({"from": "zzyzx"})).error(400, "unknown_place");
    check(json!({"error": error}), &route["responses"]["400"]);

    let required =
        search["parameters"].as_array().unwrap().iter().filter(|p| p["required"] == true);
    assert_eq!(required.map(|parameter| &parameter["name"]).collect::<Vec<_>>(), ["query"]);
    assert_eq!(document["components"]["schemas"]["Request"]["required"], json!(["from"]));
    for rest in document.to_string().split("\"$ref\":\"#").skip(1) {
        let pointer = rest.split('"').next().unwrap();
        assert!(document.pointer(pointer).is_some(), "{pointer}");
    }
}

/// Every value in a document, with the pointer to it.
fn parts(value: &Value, pointer: String) -> Vec<(String, &Value)> {
    let below: Vec<_> = match value {
        Value::Object(keys) => keys.iter().map(|(key, part)| (key.clone(), part)).collect(),
        Value::Array(items) => (0..).map(|at: usize| at.to_string()).zip(items).collect(),
        _ => Vec::new(),
    };
    let below = below.into_iter().flat_map(|(key, part)| parts(part, format!("{pointer}/{key}")));
    below.chain([(pointer.clone(), value)]).collect()
}

#[test]
fn each_route_has_an_example_that_works_and_has_the_keys_of_its_real_answer() {
    let server = Server::start(&SAMPLE, Config::new());
    let document = server.get("/openapi.json").json();
    let paths = document["paths"].as_object().unwrap();
    assert_eq!(paths.len(), 6);
    for (path, methods) in paths.iter().filter(|(path, _)| *path != "/metrics") {
        let operation = methods.as_object().unwrap().values().next().unwrap();
        let given = operation["parameters"].as_array().into_iter().flatten().filter_map(|it| {
            let value = it.get("example")?.to_string().replace('"', "").replace(' ', "+");
            Some(format!("{}={value}&", it["name"].as_str()?))
        });
        let real = match operation.get("requestBody") {
            Some(body) => server
                .route(&body["content"]["application/json"]["examples"]["errand"]["value"])
                .json(),
            None => server.get(&format!("{path}?{}", given.collect::<String>())).json(),
        };
        let content = &operation["responses"]["200"]["content"]["application/json"];
        assert!(content["example"].is_object(), "{path}");
        for (pointer, _) in parts(&content["example"], String::new()) {
            assert!(real.pointer(&pointer).is_some(), "{path} does not answer with {pointer}");
        }
        if let Some(schema) = content.get("schema") {
            conforms(&content["example"], schema, &document);
            conforms(&real, schema, &document);
        }
    }
}

#[test]
fn each_key_is_described_and_no_description_is_rustdoc() {
    let document = Server::start(&SAMPLE, Config::new()).get("/openapi.json").json();
    let mut faults = Vec::new();
    for (pointer, part) in parts(&document, String::new()) {
        let (parent, _) = pointer.rsplit_once('/').unwrap_or_default();
        let is_key = parent.ends_with("/properties") || parent.ends_with("/parameters");
        let text = part["description"].as_str().unwrap_or_default();
        if is_key && text.is_empty() || ["[`", "](", "::"].iter().any(|sign| text.contains(sign)) {
            faults.push(format!("{pointer}: {text}"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn it_has_only_forms_that_generators_read() {
    let text = Server::start(&SAMPLE, Config::new()).get("/openapi.json").body;
    assert!(!text.contains("\"const\"") && !text.contains("\"oneOf\""));
    assert!(text.split("\"content\":{\"").skip(1).all(|rest| {
        rest.starts_with("application/json\"") || rest.starts_with("text/plain\":{\"schema")
    }));
    let schemas = &serde_json::from_str::<Value>(&text).unwrap()["components"]["schemas"];
    assert!(
        ["name", "id", "lat", "x"].iter().all(|key| schemas["Stop"]["properties"][key].is_object())
    );
}
