use braid::store::sql::engine::verifies_by_default;

#[test]
fn tls_is_verified_off_loopback_unless_a_mode_is_written() {
    for (rest, variable, verifies) in [
        ("localhost/braid", "", false),
        ("me:pw@LOCALHOST:5433/braid", "", false),
        ("127.0.0.2/braid", "", false),
        ("[::1]/braid", "", false),
        ("%2Frun%2Fpostgresql/braid", "", false),
        ("/braid?host=/run/postgresql", "", false),
        ("db.example/braid?hostaddr=127.0.0.1", "", false),
        ("db.example/braid", "", true),
        ("192.0.2.1/braid", "", true),
        ("localhost.example/braid", "", true),
        ("localhost/braid?host=db.example", "", true),
        ("localhost/braid?hostaddr=192.0.2.1", "", true),
        ("localhost/braid", "PGHOSTADDR=192.0.2.1", true),
        ("db.example/braid?sslrootcert=ca.pem", "", true),
        ("db.example/braid?sslmod=disable", "", true),
        ("db.example/braid", "PGSSLMODE=verify_full", true),
        ("db.example/braid", "PGSSLMODE=", true),
        ("db.example/braid", "PGSSLMODE=disable", false),
        ("db.example/braid?sslmode=prefer", "", false),
        ("db.example/braid?ssl-mode=require", "", false),
    ] {
        let read = |name: &str| variable.strip_prefix(&format!("{name}=")).map(String::from);
        let url = format!("postgres://{rest}");
        assert_eq!(verifies_by_default(&url, read), verifies, "{url} {variable}");
    }
}
