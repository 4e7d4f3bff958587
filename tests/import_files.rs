//! Files as people really save them give the clean one's result, or a message that names the cause.

use std::io::Write;

use crate::harness::*;

const CLEAN: &str = "id,email,email_verified,name,disabled,created_at\n007,ada@example.com,true,Zoë,false,2024-01-02T03:04:05Z\n8,bo@example.com,false,,true,2024-01-02T03:04:05Z\n";

fn imported(bytes: &[u8]) -> String {
    let folder = Folder::new();
    folder.write("users", bytes);
    folder.run("import csv users").expect(0);
    folder.run("export").expect(0).out
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    zipped.write_all(bytes).unwrap();
    zipped.finish().unwrap()
}

#[test]
fn every_way_of_saving_gives_the_same_users() {
    let expected = imported(CLEAN.as_bytes());
    assert_has(
        &expected,
        r#"{"id":"007","aliases":[],"origin":"import","createdAt":"2024-01-02T03:04:05.000Z","lastSignInAt":null,"disabled":false,"username":null,"name":"Zoë""#,
    );
    let (header, rows) = CLEAN.split_once('\n').unwrap();
    let objects = [
        json!({ "id": "007", "email": ADA, "emailVerified": true, "name": "Zoë", "createdAt": 1_704_164_645 }),
        json!({ "id": 8, "email": "bo@example.com", "name": null, "disabled": 1, "createdAt": "2024-01-02 04:04:05+01" }),
    ];
    let texts = [
        CLEAN.replace(',', ";").replace('\n', "\r\n"),
        CLEAN.replace(',', "\t").replace("true", "t").replace("false", "f"),
        CLEAN
            .replace('\n', "\r")
            .replace("true", "True")
            .replace("false", "0")
            .replace(",,", ",NULL,"),
        format!("\u{FEFF}{}\n{rows}", header.to_uppercase().replace('_', " ")),
        format!("sep=,\nUsers, as of today\n\n{header},,\n,,,\n{}\n\n", rows.replace('\n', ",,\n")),
        format!(
            "{header}\n--,-----,---,--,--,--\n{}\n(2 rows affected)\n",
            rows.replace(',', "  ,")
        ),
        CLEAN.replace("007", "\"=\"\"007\"\"\"").replace("Z\n8", &format!("Z\n{header}\n8")),
        format!("{:#}", json!(objects)),
        format!("\n{}\r\n\r\n{}", objects[0], objects[1]),
        format!("{:#}{:#}", objects[0], objects[1]),
        json!({ "users": objects }).to_string(),
    ];
    let marked = format!("\u{FEFF}{CLEAN}");
    let binaries = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        gzip(&utf16(&marked, u16::to_le_bytes)),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(binaries) {
        assert_eq!(imported(&bytes), expected, "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn what_cannot_be_read_says_why() {
    let latin1: Vec<u8> = CLEAN.chars().map(|c| c as u8).collect();
    for (bytes, said) in [
        (CLEAN.split_once('\n').unwrap().1.into(), "no header names the column"),
        (CLEAN.replace("name", "Email").into(), "the column \"Email\" twice"),
        (
            CLEAN.replace("Zoë", "Marsh, Zoë").into(),
            "line 2: rejected: it has 7 cells and the header has 6",
        ),
        (CLEAN.replace("Zoë", "\"Zoë").into(), "line 2: rejected: a quote opens here"),
        (CLEAN.replace("true,Z", "WAHR,Z").into(), "email_verified is \"wahr\""),
        (CLEAN.replace("007", "1.08E+20").into(), "a spreadsheet"),
        (latin1, "line 2: rejected: it is not UTF-8"),
        (
            br#"{"id": 108000000000000000001, "email": "a@example.com"}"#.into(),
            "may have lost digits",
        ),
        (
            b"{\"email\": \"a@example.com\"}\n{\"email\": \n".into(),
            "line 2: rejected: it is not JSON",
        ),
        (b"[{\"email\": \"a@example.com\"}, {\"em".into(), "after 1 rows, it is not JSON"),
        (gzip(CLEAN.as_bytes())[..40].into(), "users: "),
        (b"PK\x03\x04".into(), "save it as CSV"),
        (Vec::new(), "found no users"),
    ] {
        let folder = Folder::new();
        folder.write("users", bytes);
        assert_has(&folder.run("import csv users").expect(1).err, said);
    }
    assert_has(&Folder::new().run("import csv nothing").expect(2).err, "there is no nothing");
}
