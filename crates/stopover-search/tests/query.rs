//! The query language's syntax.

mod fixture;

use std::time::{Duration, Instant};

use stopover_search::{Options, ParseQueryError, Query};

#[test]
fn queries_are_read_and_written_back() {
    for (text, written) in [
        (" hotel,wireless   internet ,stars≥3,", "hotel, wireless internet, stars >= 3"),
        ("a≠1,b≤2,c==3,d<4,e>5", "a != 1, b <= 2, c = 3, d < 4, e > 5"),
        (r#""a, b", name="x=y", "Yahoo!""#, r#""a, b", Yahoo!, name = "x=y""#),
        ("H&M, 7-Eleven, McDonald's, (a OR b*)", "H&M, 7-Eleven, McDonald's, (a OR b*)"),
    ] {
        assert_eq!(text.parse::<Query>().unwrap().to_string(), written);
    }
}

#[test]
fn malformed_queries_are_refused() {
    let error = |text: &str| text.parse::<Query>().unwrap_err();
    assert_eq!(error(" , \"\""), ParseQueryError::Empty);
    for part in ["rating >= 4,5", "price < $1,200.00"] {
        assert_eq!(
            error(&format!("inn, {part}, spa")),
            ParseQueryError::CommaInNumber(part.into())
        );
    }
    for text in ["stars>=3,7-Eleven", "stars > 3, 5", "route 66,67"] {
        assert!(text.parse::<Query>().is_ok(), "{text}");
    }
    assert_eq!(error("\"cafe"), ParseQueryError::OpenQuote);
    assert_eq!(error(&"a".repeat(1001)), ParseQueryError::TooLong);
    for part in ["stars >=", "= 3", "stars => 3", "1 < stars < 5"] {
        assert_eq!(error(&format!("hotel, {part}")), ParseQueryError::BadConstraint(part.into()));
    }
}

/// Runs for `STOPOVER_FUZZ_SECONDS` if that is set.
#[test]
fn any_text_is_refused_or_survives_being_written() {
    let seconds = std::env::var("STOPOVER_FUZZ_SECONDS").ok().map(|text| text.parse().unwrap());
    let deadline = seconds.map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let index = fixture::index(
        "a 0 amenity=cafe|name=Café 東京|stars=3\nb 0 kind=bar|stars=4;x|address=3 Main St, Bar",
    );
    let pieces = "cafe|stars|name|bar|caffee|東京|3|1e999|,|\"| |=|!|<|>|≥|≠|'|;|\u{301}|\0|İ|ies| or | not | near | in | with | and | -|no |free|milk|the |geo:|1,2|Main St ";
    let pieces: Vec<_> = pieces.split('|').collect();
    for seed in (0..).take_while(|&seed| deadline.map_or(seed < 1000, |end| Instant::now() < end)) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text = String::new();
        for _ in 0..rng.usize(..8) {
            text.push_str(pieces[rng.usize(..pieces.len())]);
            text.extend((rng.u8(..10) == 0).then(|| rng.char(..'\u{3100}')));
        }
        let exercise = || {
            index.locate(&text);
            index.suggest(&text, 3);
            let Ok(query) = text.parse::<Query>() else { return };
            assert_eq!(query.to_string().parse().as_ref(), Ok(&query));
            if let Ok(matcher) =
                index.prepare(&query, &Options::new().loose(seed % 3 == 0).certain(seed % 2 == 0))
            {
                assert_eq!(matcher.why_empty().is_some(), matcher.all().is_empty());
                assert!(matcher.all().iter().all(|hit| (0.0..=1.0).contains(&hit.score)));
            }
        };
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(exercise));
        assert!(outcome.is_ok(), "seed {seed}: {text:?}");
    }
}
