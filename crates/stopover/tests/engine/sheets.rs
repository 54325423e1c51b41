//! Stops that come as a table.

use stopover::{Error, Format, Request, Sheet, Via};

use crate::SAMPLE;

fn request(table: &str) -> Result<Request, Error> {
    Ok(Request::new("Ateneum").stops(SAMPLE.read_stops(&Sheet::bytes("round.csv", table))?))
}

#[test]
fn a_sheet_means_the_same_however_it_is_written() {
    let timetable = |request: Request| {
        let answer = SAMPLE.route(&request.depart("2025-10-14 08:30")).unwrap();
        Vec::from_iter(answer.stops.into_iter().map(|it| (it.place.id, it.label, it.leave)))
    };
    let house = Via::at("Aleksanterinkatu 52").label("order 1").stay("5min").window("09:00-12:00");
    let typed = Request::new("Ateneum").stop(house).stop(Via::query("pharmacy").optional(true));
    let expected = timetable(typed);
    assert_eq!(expected.len(), 2);
    for table in [
        "label,address,query,stay,window,optional\norder 1,Aleksanterinkatu 52,,5,09:00-12:00,\n,,pharmacy,,,yes",
        "\u{feff}Tuesday's round\r\n\r\nNAME;Address;Query;Stay (min);Earliest;Latest;Optional\r\n\
         order 1;Aleksanterinkatu 52;;5,0;9:00;12:00;no\r\n;;;;;;\r\n;;pharmacy;;;;x\r\n",
        "Customer\tStreet\tHouse number\tQuery\tService time\tTime window\tOptional\n\
         order 1\tAleksanterinkatu\t52\t\t0:05\t9 to 12\tFALSE\n\t\t\tpharmacy\t\t\tTRUE",
        "Name,Location,Address,Query,Stay,From,To,Optional\n\
         order 1,back door,Aleksanterinkatu 52,,5,9,12,\n,,,pharmacy,,,,y",
    ] {
        assert_eq!(timetable(request(table).unwrap()), expected, "{table}");
    }
}

#[test]
fn all_bad_rows_are_named_in_one_run() {
    let table = "address,stay,window,optional\nAleksanterinkatu 52,soon,,\nAleksanterinkatu 11,5,,\n\
                 Nowhere Lane 1,,,\n,5,,\nKiasma,,25:00-26:00,perhaps";
    let error = request(table).unwrap_err().to_string();
    assert!(error.starts_with("round.csv has 4 bad rows") && !error.contains("row 3"), "{error}");
    for words in [
        "row 2: \"soon\"",
        "row 4: ",
        "row 5: it does not say where",
        "row 6: \"perhaps\"",
        "row 6: \"25:00",
    ] {
        assert!(error.contains(words), "{words}: {error}");
    }
    for (table, words) in [
        ("colour,size\nred,3".to_owned(), "needs a column address"),
        ("address,stay".to_owned(), "no row below its header"),
        ("query\n".to_owned() + &"cafe\n".repeat(65), "split it into rounds"),
    ] {
        let error = request(&table).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_column_that_is_not_used_is_named_and_no_text_runs_as_a_formula() {
    let answer = SAMPLE.route(&request("at,label,phone\nKiasma,=1+1,555").unwrap()).unwrap();
    let notice = answer.notices.iter().find(|notice| notice.code == "columns_unused").unwrap();
    assert_eq!((notice.field.as_deref(), &*notice.details["columns"]), (Some("stops"), "phone"));
    assert!(SAMPLE.render(&answer, Format::Csv).unwrap().contains("\nstop,1,'=1+1,Kiasma,"));
}

#[test]
fn an_hour_that_may_be_one_of_the_afternoon_is_refused() {
    let read = |window: &str| request(&format!("at,window\nKiasma,{window}"));
    for window in ["9 to 5", "11-1", "1-3", "-2", "10:00-9:30", "130-300"] {
        assert!(read(window).unwrap_err().to_string().contains("after noon"), "{window}");
    }
    for window in ["9 to 17", "6-8", "22-2", "01:00-03:00", "1-3pm", "0-05", "9am-5pm"] {
        assert!(read(window).is_ok(), "{window}");
    }
}

#[test]
fn an_itinerary_lists_what_is_left_out_and_reads_back_with_no_column_unused() {
    let table = "at,label,window,optional\nKiasma,kept,,\nStockmann,late,09:00-09:01,yes";
    let answer = SAMPLE.route(&request(table).unwrap().depart("2025-10-14 09:00")).unwrap();
    let csv = SAMPLE.render(&answer, Format::Csv).unwrap();
    assert!(csv.contains("\nskipped,,late,") && csv.contains("in its window"), "{csv}");
    let again = SAMPLE.route(&request(&csv).unwrap()).unwrap();
    assert_eq!(Vec::from_iter(again.notices.iter().map(|it| &*it.code)), ["rows_passed_over"]);
}
