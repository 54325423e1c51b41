//! Other headings for a place's name, kind and address, such as `Library Name` or `Kategorie`.

/// An attribute that is known by its key, and what else people call it.
struct Alias {
    key: &'static str,
    /// Keys that serve as they are, so that no stand-in is needed.
    peers: &'static [&'static str],
    /// In order of preference.
    words: &'static str,
    /// Words that may follow one of [`SUBJECTS`].
    endings: &'static [&'static str],
    /// Whether a column of numbers may hold it.
    is_code: bool,
}

const ALIASES: [Alias; 7] = [
    Alias {
        key: "name",
        peers: &[],
        words: "title displayname displaynametext namesprimary primaryname itemlabel placelabel \
                nom nombre nome naam namn navn nimi nazwa název bezeichnung название наименование \
                назва όνομα ονομασία שם الاسم 名前 名称 名稱 이름 명칭 시설명 ชื่อ",
        endings: &["name"],
        is_code: false,
    },
    Alias {
        key: "kind",
        peers: &["type", "category", "categories", "fclass", "amenity", "shop"],
        words: "kategorie kategori kategoria catégorie categoría categoria categorie typ tyyppi \
                tipo категория тип קטגוריה סוג カテゴリ 種類 类别 类型 primarytype types",
        endings: &["kind", "type", "category"],
        is_code: false,
    },
    Alias {
        key: "address",
        peers: &["street", "addr:street", "addr:full"],
        words: "streetaddress addrstreetaddress fulladdress address1 addressline1 addr addr1 \
                physicaladdress propertyaddress adresse anschrift adres adress osoite katuosoite \
                dirección direccion domicilio indirizzo endereço endereco morada адрес адреса \
                διεύθυνση כתובת العنوان 住所 地址 주소 도로명주소 formattedaddress",
        endings: &["address"],
        is_code: false,
    },
    Alias {
        key: "street",
        peers: &["addr:street"],
        words: "streetname addrstreet road roadname thoroughfare strasse straße rue voie calle \
                rua logradouro katu straat gata ulica улица",
        endings: &["street"],
        is_code: false,
    },
    Alias {
        key: "housenumber",
        peers: &["addr:housenumber"],
        words: "housenumber houseno housenum housenr addrhousenumber streetnumber streetno \
                streetnum addressnumber buildingnumber buildingno civicnumber hausnummer hausnr \
                huisnummer husnummer numéro número numero talonumero дом",
        endings: &[],
        is_code: true,
    },
    Alias {
        key: "city",
        peers: &["addr:city", "town", "village"],
        words: "locality addrcity cityname posttown ort stadt ville commune ciudad cidade comune \
                kaupunki postitoimipaikka plaats город",
        endings: &["city"],
        is_code: false,
    },
    Alias {
        key: "postcode",
        peers: &["addr:postcode", "postal_code", "zip"],
        words: "postcode postalcode zipcode addrpostcode plz postleitzahl codepostal \
                códigopostal codigopostal cep postinumero индекс",
        endings: &["zip", "postcode"],
        is_code: true,
    },
];

/// What a row may be. `owner name` and `payment type` are about something else.
const SUBJECTS: &str = "store shop place poi business company branch outlet site venue facility \
                        location station stop restaurant hotel school";

/// What has a name, but is not what a row is.
const BYSTANDERS: &str = "owner contact manager operator user first last middle full file street \
    road city town county state country region district ward borough council authority area \
    neighborhood neighbourhood suburb parish province municipality community agency department \
    director principal inspector applicant person sur nick host domain layer field table source \
    category type brand chain old alt";

/// Whether the name was found under a heading that may mean something else.
pub(crate) struct StandIn {
    pub(crate) key: &'static str,
    /// The position of the key that stands for it.
    pub(crate) at: usize,
    pub(crate) is_guess: bool,
}

/// A heading without its spaces and signs.
pub(crate) fn bare(key: &str) -> String {
    key.replace([' ', '_', '-', '.', ':'], "")
}

/// The known attributes that `keys` lacks, and that another of them stands for. Each key comes
/// with whether it holds numbers.
pub(crate) fn stand_ins(keys: &[(&str, bool)]) -> Vec<StandIn> {
    let bare: Vec<_> = keys.iter().map(|(key, _)| bare(key)).collect();
    let find = |alias: &Alias| {
        let is_there = |key: &str| key == alias.key || alias.peers.contains(&key);
        (!keys.iter().any(|(key, _)| is_there(key))).then_some(())?;
        let mut all = (0..keys.len()).filter(|&at| alias.is_code || !keys[at].1);
        let listed = all.clone().filter_map(|at| Some((alias.rank(&bare[at])?, at))).min();
        let guess = || all.find(|&at| alias.key == "name" && names_rows(&bare[at]));
        let at = listed.map(|(_, at)| at).or_else(guess)?;
        Some(StandIn { key: alias.key, at, is_guess: listed.is_none() })
    };
    ALIASES.iter().filter_map(find).collect()
}

/// Whether a heading is such as "Library Name" or "Name of Park".
fn names_rows(key: &str) -> bool {
    let starts = ["nameof", "nomdu", "nomde", "nombrede", "nomedo", "nomeda", "nameder", "namedes"];
    let subject = (key.strip_suffix("name").or_else(|| key.strip_suffix("nimi")))
        .or_else(|| starts.iter().find_map(|start| key.strip_prefix(start)));
    subject.is_some_and(|subject| !BYSTANDERS.split(' ').any(|other| subject.ends_with(other)))
}

impl StandIn {
    /// What the user should hear of it, given the `heading` that was taken.
    pub(crate) fn note(&self, heading: &str) -> Option<String> {
        self.is_guess.then(|| {
            format!(
                "the names were taken from {heading:?}; to take others, head their column \"name\""
            )
        })
    }
}

impl Alias {
    fn rank(&self, key: &str) -> Option<usize> {
        let subject = self.endings.iter().find_map(|ending| key.strip_suffix(ending));
        let is_qualified = subject.is_some_and(|own| SUBJECTS.split(' ').any(|known| known == own));
        is_qualified.then_some(0).or_else(|| self.words.split(' ').position(|word| word == key))
    }
}
