//! Other headings for a place's name, kind and address, such as `Store Name` or `Kategorie`.

/// An attribute that is known by its key, and what else people call it.
struct Alias {
    key: &'static str,
    /// Keys that serve as they are, so that no stand-in is needed.
    peers: &'static [&'static str],
    /// In order of preference.
    words: &'static str,
    /// Words that may follow one of [`SUBJECTS`].
    endings: &'static [&'static str],
}

const ALIASES: [Alias; 3] = [
    Alias {
        key: "name",
        peers: &[],
        words: "title displayname displaynametext itemlabel placelabel nom nombre nome naam namn navn nimi nazwa název bezeichnung \
                название наименование назва שם 名前 名称 이름",
        endings: &["name"],
    },
    Alias {
        key: "kind",
        peers: &["type", "category", "categories", "fclass", "amenity", "shop"],
        words: "kategorie kategori kategoria catégorie categoría categoria categorie typ tyyppi \
                tipo категория тип קטגוריה סוג カテゴリ 種類 类别 类型 primarytype types",
        endings: &["kind", "type", "category"],
    },
    Alias {
        key: "address",
        peers: &["street", "addr:street", "addr:full"],
        words: "streetaddress fulladdress address1 addressline1 adresse anschrift adres adress \
                osoite dirección indirizzo endereço адрес כתובת 住所 地址 formattedaddress",
        endings: &["address"],
    },
];

/// What a row may be. `owner name` and `payment type` are about something else.
const SUBJECTS: &str = "store shop place poi business company branch outlet site venue facility \
                        location station stop restaurant hotel school";

/// Each known attribute that `keys` lacks, with the position of the key that stands for it.
pub(crate) fn stand_ins<'a>(
    keys: impl Iterator<Item = &'a str> + Clone,
) -> impl Iterator<Item = (&'static str, usize)> {
    ALIASES.iter().filter_map(move |alias| {
        if keys.clone().any(|key| key == alias.key || alias.peers.contains(&key)) {
            return None;
        }
        let ranked = keys.clone().enumerate().filter_map(|(at, key)| Some((alias.rank(key)?, at)));
        Some((alias.key, ranked.min()?.1))
    })
}

impl Alias {
    fn rank(&self, key: &str) -> Option<usize> {
        let key = key.replace([' ', '_', '-', '.', ':'], "");
        let subject = self.endings.iter().find_map(|ending| key.strip_suffix(ending));
        let is_qualified = subject.is_some_and(|own| SUBJECTS.split(' ').any(|known| known == own));
        is_qualified.then_some(0).or_else(|| self.words.split(' ').position(|word| word == key))
    }
}
