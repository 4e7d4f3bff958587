fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // A debug build reads the templates from the source tree at each start. A release build embeds
    // them, and Cargo would not notice a new file among them.
    if std::env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none() {
        println!("cargo::rerun-if-changed=templates");
    }
}
