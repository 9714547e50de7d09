//! Telling coordinate reference systems apart by the words that files use for them.

/// Geodetic datums: their spellings without spaces, the EPSG code of their longitude and latitude,
/// and that of their UTM zone 0 north with the last zone that follows on from it.
const DATUMS: [(&[&str], u32, u32, u32); 8] = [
    (&["ED50", "ED1950", "EUROPEAN1950", "EUROPEANDATUM1950"], 4230, 23000, 38),
    (&["WGS84", "WGS1984"], 4326, 32600, 60),
    (&["WGS72", "WGS1972"], 4322, 32200, 60),
    (&["NAD27", "NAD1927"], 4267, 26700, 22),
    (&["NAD83", "NAD1983"], 4269, 26900, 23),
    (&["ETRS89", "ETRS1989", "EUREF89"], 4258, 25800, 38),
    (&["AGD66", "AGD1966"], 4202, 20200, 58),
    (&["GDA94", "GDA1994"], 4283, 28300, 58),
];
/// ETRS89, NAD83 and GDA94 lie within two metres of WGS 84, which no bin resolves.
const LIKE_WGS84: [u32; 3] = [4269, 4258, 4283];
const WGS84: u32 = 4326;
const WGS84_SOUTH: std::ops::RangeInclusive<u32> = 32701..=32760;

/// What some words say of a system. A text may name several, as of acquisition and of processing.
#[derive(Debug, Default, PartialEq)]
pub(super) struct System {
    /// By the EPSG code of their longitude and latitude.
    datums: Vec<u32>,
    utm_zones: Vec<u32>,
    /// The EPSG codes of projections.
    projections: Vec<u32>,
}

impl System {
    pub(super) fn named_in(text: &str) -> Self {
        let text = text.to_ascii_uppercase();
        let packed: String = text.chars().filter(char::is_ascii_alphanumeric).collect();
        let mut system = Self::default();
        for (spellings, code, ..) in DATUMS {
            if spellings.iter().any(|spelling| starts_a_word(&text, &packed, spelling)) {
                system.datums.push(code);
            }
        }
        let zones = numbers_after(&text, "UTM");
        system.utm_zones.extend(zones.filter(|zone| (1..=60).contains(zone)));
        let codes = numbers_after(&text, "EPSG").chain(text.trim().parse().ok());
        codes.filter(|code| (2000..=32767).contains(code)).for_each(|code| system.add_code(code));
        system
            .datums
            .iter_mut()
            .filter(|code| LIKE_WGS84.contains(code))
            .for_each(|code| *code = WGS84);
        system
    }

    fn add_code(&mut self, code: u32) {
        let code = if WGS84_SOUTH.contains(&code) { code - 100 } else { code };
        let of_utm =
            DATUMS.iter().find(|(_, _, zero, last)| (zero + 1..=zero + last).contains(&code));
        match of_utm {
            Some(&(_, datum, zero, _)) => {
                self.datums.push(datum);
                self.utm_zones.push(code - zero);
            }
            None if DATUMS.iter().any(|datum| datum.1 == code) => self.datums.push(code),
            None => self.projections.push(code),
        }
    }

    /// Whether both name a datum, a zone or a projection, and have none of that in common.
    pub(super) fn differs_from(&self, other: &Self) -> bool {
        let are_apart = |ours: &[u32], theirs: &[u32]| {
            !ours.is_empty() && !theirs.is_empty() && ours.iter().all(|code| !theirs.contains(code))
        };
        are_apart(&self.datums, &other.datums)
            || are_apart(&self.utm_zones, &other.utm_zones)
            || are_apart(&self.projections, &other.projections)
    }
}

/// Whether a spelling starts a word of the text, whatever spaces or hyphens lie within it.
/// `packed` has the text's letters and digits alone. So `MIGRATED 50 MS` does not name ED50.
fn starts_a_word(text: &str, packed: &str, spelling: &str) -> bool {
    let kept: Vec<usize> =
        text.match_indices(|c: char| c.is_ascii_alphanumeric()).map(|(at, _)| at).collect();
    packed
        .match_indices(spelling)
        .any(|(at, _)| !text[..kept[at]].ends_with(|c: char| c.is_ascii_alphabetic()))
}

/// The number that follows each mention of a word, as in `UTM31N`, `UTM zone 31` or `EPSG code: 23031`.
fn numbers_after<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = u32> + 'a {
    text.split(word).skip(1).filter_map(|rest| {
        let (between, from_digits) = rest.split_at(rest.find(|c: char| c.is_ascii_digit())?);
        let letters: String = between.chars().filter(char::is_ascii_alphabetic).collect();
        let digits = from_digits.split(|c: char| !c.is_ascii_digit()).next()?;
        digits.parse().ok().filter(|_| ["", "ZONE", "CODE"].contains(&letters.as_str()))
    })
}
