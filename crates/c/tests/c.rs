//! The header is what cbindgen makes of the sources. The programs in `examples/` test the library.

use std::path::Path;
use std::{env, fs};

#[test]
fn the_header_is_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(folder.join("src/lib.rs"));
    let (bindings, mut made) = (builder.generate().unwrap(), Vec::new());
    bindings.write(&mut made);
    let path = folder.join("include/actipm.h");
    if env::var_os("ACTIPM_WRITE_HEADER").is_some() {
        fs::write(&path, &made).unwrap();
    }
    assert!(fs::read(path).unwrap() == made, "actipm.h is out of date: run `make c-header`");
}
