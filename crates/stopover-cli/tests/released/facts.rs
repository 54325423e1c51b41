//! What a program may rely on in an answer.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde_json::{Deserializer, Value};

/// The keys whose values are fixed words, which programs compare.
const WORDS: [&str; 10] =
    ["status", "goal", "algorithm", "by", "minimize", "hours", "code", "field", "role", "type"];

/// Facts by their subject. `key:type` gives a type and `key=value` a value.
#[derive(Debug, Default)]
pub(crate) struct Facts(BTreeMap<String, BTreeSet<String>>);

impl Facts {
    pub(crate) fn add(&mut self, subject: &str, fact: impl fmt::Display) {
        self.0.entry(subject.to_owned()).or_default().insert(fact.to_string().replace(' ', ""));
    }

    /// Reads a line of the `Display` form.
    pub(crate) fn read(&mut self, line: &str) {
        let (subject, facts) = line.split_once(' ').expect("a subject has facts");
        facts.split(' ').for_each(|fact| self.add(subject, fact));
    }

    /// How these facts fall short of the `recorded` ones.
    pub(crate) fn breaks(&self, recorded: &Self) -> Vec<String> {
        let (mut breaks, none) = (Vec::new(), BTreeSet::new());
        for (subject, old) in &recorded.0 {
            let new = self.0.get(subject).unwrap_or(&none);
            breaks.extend(old.difference(new).map(|fact| format!("{subject} has lost {fact}")));
            let retypes = |fact: &&String| {
                typed_key(fact).is_some() && old.iter().any(|it| typed_key(it) == typed_key(fact))
            };
            let retyped = new.difference(old).filter(retypes);
            breaks.extend(retyped.map(|fact| format!("{subject} now has {fact}")));
        }
        breaks
    }

    /// Adds the facts of `other`, and says whether any was new.
    pub(crate) fn merge(&mut self, other: Self) -> bool {
        let mut has_grown = false;
        for (subject, facts) in other.0 {
            let known = self.0.entry(subject).or_default();
            facts.into_iter().for_each(|fact| has_grown |= known.insert(fact));
        }
        has_grown
    }

    /// Notes the form of an output, its shape if it is JSON, and the values at the `pinned` paths.
    pub(crate) fn add_output(&mut self, subject: &str, text: &str, pinned: &[&str]) {
        let values: Result<Vec<Value>, _> = Deserializer::from_str(text).into_iter().collect();
        let Ok(values) = values else {
            let root =
                ["html", "gpx", "svg"].into_iter().find(|it| text.contains(&format!("<{it}")));
            return self.add(subject, root.unwrap_or("text"));
        };
        self.add(subject, if values.is_empty() { "empty" } else { "json" });
        for (at, value) in values.iter().enumerate() {
            let root = if values.len() > 1 { format!("line{}", at + 1) } else { "$".to_owned() };
            match value.get("openapi") {
                Some(_) => self.add_description(value),
                None => self.add_shape(&root, value),
            }
            for path in pinned {
                let found: Vec<_> = select(value, path).iter().map(rounded).collect();
                self.add("values", format_args!("{path}={}", found.join(",")));
            }
        }
    }

    fn add_shape(&mut self, path: &str, value: &Value) {
        for (key, value) in value.as_object().into_iter().flatten() {
            // These keys are the data's own.
            let key = if path.ends_with(".attributes") { "*" } else { key };
            self.add_member(path, key, value);
        }
    }

    fn add_member(&mut self, path: &str, key: &str, value: &Value) {
        let kind = match value {
            Value::Null => "null",
            Value::Bool(_) => "boolean",
            Value::Number(number) if number.is_f64() => "number",
            Value::Number(_) => "integer",
            Value::String(word) if WORDS.contains(&key) => {
                return self.add(path, format_args!("{key}={word}"));
            }
            Value::String(_) => "string",
            // Whether there is anything to note may change.
            Value::Array(all) if key == "notes" && all.iter().all(Value::is_string) => "strings",
            Value::Array(all) => {
                all.iter().for_each(|item| self.add_member(path, &format!("{key}[]"), item));
                "array"
            }
            Value::Object(_) => {
                self.add_shape(&format!("{path}.{key}"), value);
                "object"
            }
        };
        self.add(path, format_args!("{key}:{kind}"));
    }

    /// Of OpenAPI, what a generated client names. How the schemas are laid out may change.
    fn add_description(&mut self, document: &Value) {
        for (path, methods) in document["paths"].as_object().into_iter().flatten() {
            for (method, operation) in methods.as_object().into_iter().flatten() {
                self.add(path, format_args!("{method}={}", operation["operationId"]));
                let responses = operation["responses"].as_object().into_iter().flatten();
                responses.for_each(|(status, _)| self.add(path, status));
                let names = select(operation, ".parameters[].name");
                names.iter().for_each(|name| self.add(path, format_args!("parameter={name}")));
            }
        }
        for (name, schema) in document["components"]["schemas"].as_object().into_iter().flatten() {
            self.add("schemas", name);
            self.add_names(name, schema, document);
        }
    }

    /// The keys and the fixed words of a schema, whichever of its parts has them.
    fn add_names(&mut self, subject: &str, schema: &Value, document: &Value) {
        let words = select(schema, ".enum[]").into_iter().chain(schema.get("const").cloned());
        words.for_each(|word| self.add(subject, word));
        for (key, _) in schema["properties"].as_object().into_iter().flatten() {
            self.add(subject, format_args!("key={key}"));
        }
        let parts = [".oneOf[]", ".anyOf[]", ".allOf[]"].map(|path| select(schema, path));
        let named = schema["$ref"].as_str().and_then(|path| document.pointer(&path[1..]));
        for part in parts.iter().flatten().chain(named) {
            self.add_names(subject, part, document);
        }
    }
}

impl fmt::Display for Facts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(subject, facts)| {
            writeln!(f, "    {subject} {}", Vec::from_iter(facts.iter().cloned()).join(" "))
        })
    }
}

/// The last bits of a sum depend on its order.
fn rounded(value: &Value) -> String {
    value.as_f64().map_or_else(|| value.to_string(), |it| ((it * 1e3).round() / 1e3).to_string())
}

fn typed_key(fact: &str) -> Option<&str> {
    fact.split_once(':').map(|(key, _)| key).filter(|_| !fact.contains('='))
}

/// The values at a path such as `.stops[].id`. An array has a `.length`.
fn select(value: &Value, path: &str) -> Vec<Value> {
    let step = |values: Vec<Value>, key: &str| {
        let within = |value: &Value| match (key.strip_suffix("[]"), value) {
            (Some(key), _) => value[key].as_array().cloned().unwrap_or_default(),
            (None, Value::Array(all)) if key == "length" => vec![all.len().into()],
            (None, _) => value.get(key).cloned().into_iter().collect(),
        };
        values.iter().flat_map(within).collect()
    };
    path.split('.').skip(1).fold(vec![value.clone()], step)
}

#[test]
fn losses_and_new_types_are_breaks_and_additions_are_not() {
    let facts = |json| {
        let mut facts = Facts::default();
        facts.add_output("stdout", json, &[]);
        facts
    };
    let old = facts(r#"{"by": "foot", "stops": [{"id": "7"}]}"#);
    let breaks = |json| facts(json).breaks(&old);
    assert!(breaks(r#"{"by": "foot", "stops": [{"id": "8", "new": 1}], "more": {}}"#).is_empty());
    assert_eq!(breaks(r#"{"by": "walk", "stops": [{"id": "7"}]}"#), ["$ has lost by=foot"]);
    assert_eq!(breaks(r#"{"by": "foot", "stops": [{}]}"#), ["$.stops[] has lost id:string"]);
    assert_eq!(
        breaks(r#"{"by": "foot", "stops": [{"id": "7"}, {"id": 8}]}"#),
        ["$.stops[] now has id:integer"]
    );
}
