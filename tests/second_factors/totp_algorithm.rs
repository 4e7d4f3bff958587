use braid::crypto::verify_totp;
use braid::support::{Secret, Timestamp};

/// Appendix B of RFC 6238, for SHA-1. A six-digit code is the end of the eight-digit one.
#[test]
fn the_rfcs_vectors_pass() {
    let seed = Secret::new(totp_rs::Secret::new_stack(*b"12345678901234567890").to_base32());
    for (seconds, step, code) in [
        (59, 0x1, "94287082"),
        (1_111_111_109, 0x23523EC, "07081804"),
        (1_111_111_111, 0x23523ED, "14050471"),
        (1_234_567_890, 0x273EF07, "89005924"),
        (2_000_000_000, 0x3F940AA, "69279037"),
        (20_000_000_000, 0x27BC86AA, "65353130"),
    ] {
        let at = |seconds: i64| verify_totp(&seed, &code[2..], Timestamp(seconds * 1000)).unwrap();
        assert_eq!([at(seconds - 30), at(seconds), at(seconds + 30)], [Some(step); 3]);
        assert_eq!(at(seconds + 60), None);
    }
}
