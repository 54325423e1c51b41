//! The OpenAPI document in the plain forms that generators of clients understand.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use crate::reply::json::JSON;

/// Rewrites each schema in a document to one that says the same more plainly.
pub(super) fn simplify(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(simplify),
        Value::Object(schema) => {
            schema.values_mut().for_each(simplify);
            list_words(schema);
            merge_position(schema);
        }
        _ => {}
    }
}

/// Makes an `enum` of a choice among constants. What each means goes into the description.
fn list_words(schema: &mut Map<String, Value>) {
    let Some(Value::Array(forms)) = schema.get("oneOf") else { return };
    let Some(words) = forms.iter().map(|form| form.get("const")).collect::<Option<Vec<_>>>() else {
        return;
    };
    let mut text = schema.get("description").and_then(Value::as_str).unwrap_or_default().to_owned();
    text.push('\n');
    for (word, form) in words.iter().zip(forms) {
        let line = word.as_str().zip(form["description"].as_str());
        text.extend(line.map(|(word, meaning)| format!("\n- `{word}`: {meaning}")));
    }
    let plain = json!({"type": "string", "enum": words, "description": text});
    *schema = serde_json::from_value(plain).unwrap_or_default();
}

/// Makes `lat` and `lon`, or else `x` and `y`, optional keys of the object that has them. Generators
/// take a choice between the pairs for the whole object, and lose its other keys.
fn merge_position(schema: &mut Map<String, Value>) {
    let pairs = schema.get("anyOf").and_then(Value::as_array).into_iter().flatten();
    let keys: Map<_, _> =
        pairs.filter_map(|pair| pair["properties"].as_object().cloned()).flatten().collect();
    if !keys.keys().eq(["lat", "lon", "x", "y"]) {
        return;
    }
    schema.remove("anyOf");
    schema.insert("type".into(), "object".into());
    schema.insert(
        "dependentRequired".into(),
        json!({"lat": ["lon"], "lon": ["lat"], "x": ["y"], "y": ["x"]}),
    );
    if let Value::Object(properties) = schema.entry("properties").or_insert(json!({})) {
        properties.extend(keys);
    }
}

/// Writes JSON ahead of the other media types, since a client asks for the first and reads only that.
pub(super) struct JsonFirst<'a>(pub(super) &'a Value);

impl Serialize for JsonFirst<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Value::Object(keys) = self.0 else { return self.0.serialize(serializer) };
        let others = keys.iter().filter(|(key, _)| *key != JSON);
        let ordered = keys.get_key_value(JSON).into_iter().chain(others);
        serializer.collect_map(ordered.map(|(key, value)| (key, Self(value))))
    }
}
