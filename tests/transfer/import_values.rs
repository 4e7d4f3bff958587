use braid::import::{is_spreadsheet_number, read_time};
use braid::support::Timestamp;

#[test]
fn times_are_read_as_databases_print_them() {
    for text in [
        "2024-01-02T03:04:00Z",
        "2024-01-02 03:04",
        "2024-01-02 04:04:00.0000000 +01:00",
        "2024-01-02 03:04:00+00",
        "2024-01-01T22:04:00-0500",
        "2024-01-01 22:04:00 -05:00",
        "2024-01-02 03:04:00 UTC",
        "2024-01-02 03:04:00Z",
        "1704164640",
        "1704164640000",
    ] {
        assert_eq!(read_time(text), Some(Timestamp(1_704_164_640_000)), "{text}");
    }
    for text in [
        "01/02/2024",
        "45293",
        "2024-13-01",
        "2024-01-02é",
        "2024-01-02 03:04+éé",
        "2024-01-02T03:04[Europe/Paris]",
        "-9000000000000000000",
    ] {
        assert_eq!(read_time(text), None, "{text}");
    }
}

#[test]
fn a_date_alone_and_the_limits_of_dotnet_are_read() {
    for (text, millis) in [
        ("2024-01-02", 1_704_153_600_000),
        ("9999-12-31 23:59:59.9999999 +00:00", 253_402_300_799_999),
        ("0001-01-01T00:00:00+00:00", -62_135_596_800_000),
    ] {
        assert_eq!(read_time(text), Some(Timestamp(millis)), "{text}");
    }
}

#[test]
fn only_what_a_spreadsheet_made_is_taken_for_that() {
    for (text, is) in [
        ("1.08E+20", true),
        ("1,08e20", true),
        ("1E+20", true),
        ("42.0", true),
        ("1,234,567", true),
        ("12e45678", false),
        ("001234.5678", false),
        ("108000000000000000001", false),
    ] {
        assert_eq!(is_spreadsheet_number(text), is, "{text}");
    }
}
