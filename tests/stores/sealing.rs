use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use braid::crypto::Sealer;
use braid::support::Secret;

fn sealer(secret: &str) -> Sealer {
    Sealer::new(&Secret::new(secret)).unwrap()
}

#[test]
fn a_value_opens_only_whole_under_its_secret_and_purpose() {
    let sealed = sealer("one").seal("key", b"hello").unwrap();
    assert_eq!(sealer("one").open("key", &sealed).unwrap(), b"hello");
    assert_eq!(sealer("two").open("key", &sealed), None);
    assert_eq!(sealer("one").open("ticket", &sealed), None);
    let bytes = BASE64_URL_SAFE_NO_PAD.decode(&sealed).unwrap();
    for at in 0..bytes.len() {
        let mut altered = bytes.clone();
        altered[at] ^= 1;
        for broken in [&altered[..], &bytes[..at]] {
            assert_eq!(sealer("one").open("key", &BASE64_URL_SAFE_NO_PAD.encode(broken)), None);
        }
    }
}
