//! Names in written files, basis files, and writing by rename.

use std::{fs, io};

use actipm_formats::{escape, write_atomically, write_highs_basis, write_mps, write_mps_basis};
use actipm_lp::BasisStatus::{AtLower, AtUpper, Basic};
use actipm_lp::{Basis, Names};

use crate::support::{fixture, load, model, written};

#[test]
fn a_bas_file_pairs_basic_columns_with_nonbasic_rows() {
    let ranges = load(fixture("cases/ranges.mps")).model;
    let basis =
        Basis::new(vec![Basic, AtUpper, AtLower, Basic], vec![Basic, AtUpper, Basic, AtLower]);
    let expected = "NAME          RANGES\n XU A         EDOWN\n XL D         ABOVE\n UL B         _dummy_\nENDATA\n";
    assert_eq!(written(|out| write_mps_basis(&ranges, &basis, out)), expected);
}

#[test]
fn spaces_go_from_the_names_of_a_basis() {
    let shop = load(fixture("cases/spaces-in-names.mps")).model;
    let basis = Basis::new(vec![AtLower, Basic], vec![AtUpper, Basic]);
    assert!(written(|out| write_mps_basis(&shop, &basis, out)).contains(" XU OAKTB     RAWWD\n"));
    assert!(written(|out| write_highs_basis(&shop, &basis, out)).contains("\nOAK_TB 1\n"));
}

#[test]
fn a_basis_of_the_wrong_size_is_refused() {
    let shop = load(fixture("cases/spaces-in-names.mps")).model;
    for basis in [Basis::default(), Basis::new(vec![Basic; 2], vec![Basic, AtUpper])] {
        assert!(write_mps_basis(&shop, &basis, io::sink()).is_err());
        assert!(write_highs_basis(&shop, &basis, io::sink()).is_err());
    }
}

#[test]
fn repaired_names_stay_distinct() {
    let names = Names::new(["a b", "a_b", "a_b_1"].map(String::from).into(), vec!["obj".into()]);
    let original = model("min\n x + y + z\nst\n x >= 1\nend").with_names(names).unwrap();
    let found = model(written(|out| write_mps(&original, out)));
    assert_eq!(found.names().columns, ["a_b", "a_b_1_", "a_b_1"]);
    assert_eq!((&*found.names().rows[0], &*found.names().objective), ("obj", "obj_1"));
}

#[test]
fn mps_cannot_hold_a_row_whose_sides_cross() {
    let error = write_mps(&model("min\n x\nst\n c: 2 <= x <= 1\nend"), io::sink()).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::InvalidInput);
}

#[test]
fn names_stay_text() {
    for formula in ["=A1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "'x"] {
        assert_eq!(escape::csv(formula), format!("'{formula}"));
    }
    assert_eq!(escape::markdown("[a](b)\n*c*&"), r"\[a\](b) \*c\*&amp;");
    assert_eq!(escape::latex("[1]%&$^"), r"{[}1{]}\%\&\$\textasciicircum{}");
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    write_atomically(&path, |out| out.write_all(b"old")).unwrap();
    let failing = write_atomically(&path, |out| {
        out.write_all(&[b'x'; 100_000])?;
        Err(io::Error::other("interrupted"))
    });
    assert!(failing.is_err());
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn written_files_have_ordinary_permissions_and_links_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [plain, atomic, link] = ["plain", "atomic", "link"].map(|name| folder.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::write(&plain, "").unwrap();
    write_atomically(&atomic, |_| Ok(())).unwrap();
    assert_eq!(mode(&atomic), mode(&plain));

    fs::set_permissions(&atomic, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&atomic, &link).unwrap();
    write_atomically(&link, |out| out.write_all(b"new")).unwrap();
    assert_eq!((fs::read(&atomic).unwrap(), mode(&atomic)), (b"new".to_vec(), 0o640));
}
