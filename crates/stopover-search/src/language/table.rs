//! Look-ups in a text of sorted lines, whose cells are parted by tabs.

/// What follows the first cell, in each line whose first cell is `key`.
pub(super) fn rows(table: &'static str, key: &str) -> impl Iterator<Item = &'static str> {
    lines_from(table, key).map_while(move |line| line.strip_prefix(key)?.strip_prefix('\t'))
}

/// The lines from the first that is not less than `key`, found by bisection.
pub(super) fn lines_from(table: &'static str, key: &str) -> Pieces {
    let bytes = table.as_bytes();
    // The lines that start before `low` are less. `first` starts the first line from `high` on,
    // which is not.
    let (mut low, mut high, mut first) = (0, bytes.len(), bytes.len());
    while low < high {
        let middle = low.midpoint(high);
        let start =
            middle.checked_sub(1).map_or(0, |before| middle + span(&bytes[before..], b'\n'));
        if start >= high {
            high = middle;
        } else if bytes[start..].iter().lt(key.as_bytes()) {
            low = start + 1;
        } else {
            (high, first) = (middle, start);
        }
    }
    lines(&table[first..])
}

pub(super) fn lines(table: &'static str) -> Pieces {
    Pieces { rest: table, end: b'\n' }
}

pub(super) fn cells(line: &'static str) -> Pieces {
    Pieces { rest: line, end: b'\t' }
}

/// As `str::split_terminator`, which takes several times as long over pieces this short.
pub(super) struct Pieces {
    rest: &'static str,
    end: u8,
}

impl Iterator for Pieces {
    type Item = &'static str;

    fn next(&mut self) -> Option<&'static str> {
        (!self.rest.is_empty()).then_some(())?;
        let (piece, rest) = self.rest.split_at(span(self.rest.as_bytes(), self.end));
        self.rest = rest.get(1..).unwrap_or_default();
        Some(piece)
    }
}

/// How many bytes come before the first `end`, if there is one. It tests eight at a time.
#[inline]
fn span(bytes: &[u8], end: u8) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, rest) = bytes.as_chunks();
    for (at, &word) in words.iter().enumerate() {
        let differences = u64::from_le_bytes(word) ^ (ONES * u64::from(end));
        // The lowest bit that is set here lies in the first byte that is zero.
        let zeros = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
        if zeros != 0 {
            return 8 * at + zeros.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|&&byte| byte != end).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bisection_equals_a_scan() {
        let mut rng = fastrand::Rng::with_seed(0);
        let word = |rng: &mut fastrand::Rng, most: usize| -> String {
            (0..rng.usize(1..most)).map(|_| ['a', 'b', 'Ŋ', '語'][rng.usize(..4)]).collect()
        };
        for count in 0..200 {
            let mut all: Vec<_> = (0..count).map(|_| word(&mut rng, 12)).collect();
            all.sort_unstable();
            let table = all.iter().flat_map(|line| [line, "\n"]).collect::<String>();
            let table: &str = table.leak();
            for key in (0..20).map(|_| word(&mut rng, 5)).chain(all.clone()).chain([String::new()])
            {
                let scanned = table.lines().skip_while(|line| **line < *key);
                assert!(lines_from(table, &key).eq(scanned), "{key} in {table}");
            }
        }
    }
}
