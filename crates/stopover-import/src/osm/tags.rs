//! An element's tags.

/// Ends each key and value of packed tags. XML cannot hold it, and a PBF's are dropped.
const END: char = '\0';

/// Keys, with their subkeys, that are about the mapping and not the place.
const NOISE: [&str; 12] = [
    "created_by",
    "converted_by",
    "source",
    "source_ref",
    "fixme",
    "FIXME",
    "note",
    "todo",
    "attribution",
    "odbl",
    "tiger",
    "import_uuid",
];

#[derive(Clone, Debug, Default)]
pub(super) struct Tags<'a>(pub(super) Vec<(&'a str, &'a str)>);

impl<'a> Tags<'a> {
    pub(super) fn unpack(packed: &'a str) -> Self {
        let mut parts = packed.split_terminator(END);
        let mut tags = Vec::with_capacity(packed.matches(END).count() / 2);
        tags.extend(std::iter::from_fn(|| parts.next().zip(parts.next())));
        Self(tags)
    }

    /// Appends the tags to `packed`, without editors' noise and empty values.
    pub(super) fn pack(&self, packed: &mut String) {
        for &(key, value) in &self.0 {
            let family = key.split(':').next().unwrap_or(key);
            if !NOISE.contains(&family) && !key.ends_with(":source") && !value.trim().is_empty() {
                pack_one(key, value, packed);
            }
        }
    }

    pub(super) fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }

    /// The value of `key:subkey`.
    pub(super) fn sub(&self, key: &str, subkey: &str) -> Option<&'a str> {
        let rest = |full: &'a str| full.strip_prefix(key)?.strip_prefix(':');
        self.0.iter().find(|tag| rest(tag.0) == Some(subkey)).map(|tag| tag.1)
    }

    /// Whether `key` is there, and not with the value `no`.
    pub(super) fn has(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "no")
    }

    pub(super) fn is(&self, key: &str, values: &[&str]) -> bool {
        self.get(key).is_some_and(|value| values.contains(&value))
    }
}

pub(super) fn pack_one(key: &str, value: &str, packed: &mut String) {
    for text in [key, value] {
        packed.extend(text.split(END));
        packed.push(END);
    }
}
