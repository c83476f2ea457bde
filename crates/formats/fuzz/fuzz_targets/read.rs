//! No input panics, and a model that was read can be written and read again.

#![no_main]

use actipm_formats::{ReadOptions, read, write_lp, write_mps};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let model = match read(bytes, "input", &ReadOptions::default().with_max_unpacked_bytes(1 << 16))
    {
        Ok(outcome) => outcome.model,
        Err(error) => return assert!(!error.to_string().contains(char::is_control)),
    };
    let (mut lp, mut mps) = (Vec::new(), Vec::new());
    write_lp(&model, &mut lp).expect("LP holds any model");
    let mps = write_mps(&model, &mut mps).map(|()| mps);
    for text in std::iter::once(lp).chain(mps) {
        let again =
            read(&text[..], "written", &ReadOptions::default()).expect("our own file").model;
        assert_eq!(again.matrix(), model.matrix());
        assert_eq!(again.costs(), model.costs());
        assert_eq!(again.column_bounds(), model.column_bounds());
        assert_eq!((again.sense(), again.offset()), (model.sense(), model.offset()));
    }
});
