//! The kinds of MPS file.

use actipm_formats::WarningKind::*;
use actipm_lp::{Bounds, Sense};

use crate::support::{INF, assert_refused, fixture, load, model, nameless, try_read, warned};

/// Eight lines, then `sections`.
fn with(sections: &str) -> String {
    format!("NAME T\nROWS\n N c\n G r\n L s\nCOLUMNS\n x c 1 r 2\n y r 3 s 4\n{sections}\nENDATA\n")
}

#[test]
fn layout_and_letter_case_do_not_matter() {
    let plain = with("RHS\n b r 5\nBOUNDS\n UP b x 6");
    let expected = model(&plain);
    let lower_case = plain.to_lowercase().replace("name t", "Name T");
    for text in [
        lower_case,
        plain.replace("\n ", "\n"),
        plain.replace('\n', "\n  "),
        plain.replace('\n', " \n\n \t\n* note\n"),
        plain.replace(' ', "\t"),
        plain.replace("\n ", " $ note 1 2\n ").replace("NAME T $", "NAME T\n*"),
        plain.replace(" b ", " "),
        plain.replace("\nRHS\n", "\nRANGES\nQUADOBJ\nRHS b\n"),
        plain.replace('5', "+.5D1").replace('6', "6.E+00"),
    ] {
        assert_eq!(model(&text), expected, "{text}");
    }
}

#[test]
fn every_spelling_of_the_sense_is_read() {
    for (top, sense) in [
        ("OBJSENSE\nMAX\n", Sense::Maximize),
        ("objsense maximise\n", Sense::Maximize),
        ("OBJSENSE\n MIN\n", Sense::Minimize),
        ("* SENSE: maximize\n", Sense::Maximize),
        ("*SENSE:Maximize\nOBJSENSE MIN\n", Sense::Minimize),
    ] {
        assert_eq!(model(format!("{top}{}", with(""))).sense(), sense, "{top}");
    }
    assert_eq!(model(with("OBJSENSE\n MAX")).sense(), Sense::Maximize);
}

#[test]
fn every_bound_type_is_read() {
    for (lines, lower, upper, warnings) in [
        ("UP b x 4", 0.0, 4.0, &[][..]),
        ("UP b x 0", 0.0, 0.0, &[]),
        ("LO b x -4", -4.0, INF, &[]),
        ("FX x 4", 4.0, 4.0, &[]),
        ("FR b x", -INF, INF, &[]),
        ("FR x", -INF, INF, &[]),
        ("FR x 0", -INF, INF, &[]),
        ("MI b x 0", -INF, INF, &[]),
        ("MI b x\n UP b x -1", -INF, -1.0, &[]),
        ("PL b x", 0.0, INF, &[]),
        ("LO b x -Infinity\n UP b x 1e20", -INF, INF, &[]),
        ("UP b x -2\n LO b x -3", -3.0, -2.0, &[]),
        ("UP b x -2", -INF, -2.0, &[NegativeUpperBound]),
        ("LO b x 0\n UP b x -2", 0.0, -2.0, &[CrossedBounds]),
        ("BV b x", 0.0, 1.0, &[IntegerRelaxed]),
        ("LI b x 2", 2.0, INF, &[IntegerRelaxed]),
        ("UI b x 7", 0.0, 7.0, &[IntegerRelaxed]),
        ("FR b x\n UP b x 3", -INF, 3.0, &[ReplacedBound]),
        ("UP b x 3\n UP other x 4\n LO other x 1", 1.0, 3.0, &[SecondSet, RepeatedValue]),
    ] {
        let found = warned(with(&format!("BOUNDS\n {lines}")), warnings);
        assert_eq!(found.column_bounds()[0], Bounds::new(lower, upper), "{lines}");
    }
}

#[test]
fn a_marked_column_is_binary_only_without_bounds() {
    let text =
        with(" m 'MARKER' 'INTORG'\n u r 1\n v r 1\n m marker intend\n w r 1\nBOUNDS\n LO v 2");
    let bounds = [Bounds::new(0.0, 1.0), Bounds::at_least(2.0), Bounds::NONNEGATIVE];
    assert_eq!(warned(text, &[IntegerRelaxed, ImpliedBinary]).column_bounds()[2..], bounds);
}

#[test]
fn ranges_may_come_first_and_sides_may_be_infinite() {
    let found = model(with("RANGES\n r -2\nRHS\n r 5 s 1e30"));
    assert_eq!(found.row_bounds(), [Bounds::new(5.0, 7.0), Bounds::FREE]);
}

#[test]
fn keywords_numbers_and_comment_signs_can_be_names() {
    let expected = nameless(&model(with("RHS\n b r 5\nBOUNDS\n UP b x 6")));
    for name in ["RHS", "ROWS", "NAME", "BOUNDS", "ENDATA", "OBJSENSE", "MARKER", "SOS", "1", "$a"]
    {
        let text = format!(
            "ROWS\n N c\n G {name}\n L s\nCOLUMNS\n {name} c 1 {name} 2\n y {name} 3 s 4\n\
             RHS\n b {name} 5\nBOUNDS\n UP b {name} 6\nENDATA"
        );
        assert_eq!(nameless(&model(&text)), expected, "{name}");
        assert_eq!(nameless(&model(text.replace("\n ", "\n"))), expected, "{name}");
    }
}

#[test]
fn fixed_files_keep_their_spaces_and_report_their_own_faults() {
    let path = fixture("cases/spaces-in-names.mps");
    let expected = load(&path).model;
    assert_eq!(expected.names().columns, ["OAK CH", "OAK TB"]);
    let text = std::fs::read_to_string(path).unwrap();
    let card = |(k, line): (usize, &str)| match line.contains("OAK") {
        true => format!("{line:<72}{k:08}\n"),
        false => format!("{line}\n"),
    };
    assert_eq!(model(text.lines().enumerate().map(card).collect::<String>()), expected);
    assert_eq!(
        model(text.replace("LABOUR    2", "LABOUR    2              $ two hours")),
        expected
    );
    assert_eq!(nameless(&model(text.replace("OAK", "ÖÄK"))), nameless(&expected));
    assert_refused(&text.replace("RAW WD    15", "RAW WX    15"), 14, "RAW WX");
}

#[test]
fn objname_chooses_the_objective() {
    let text = "OBJNAME\n b\nROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nRHS\n a 9 b 3\nENDATA";
    let found = warned(text, &[ExtraObjective]);
    assert_eq!((found.costs(), found.offset(), found.row_count()), (&[2.0][..], -3.0, 0));
}

#[test]
fn what_is_dropped_or_joined_is_warned_of() {
    let plain = model(with(""));
    assert_eq!(warned(with(" y r 9"), &[RepeatedValue]), plain);
    assert_eq!(warned(with(" x r 9 c 9"), &[ScatteredColumn, RepeatedValue]), plain);
    assert_eq!(warned(with("RHS\n r 0 r 9"), &[RepeatedValue]), plain);
    assert_eq!(warned(with("RANGES\n c 1"), &[RangeOnObjective]), plain);
    assert_eq!(warned(with("") + "junk", &[TrailingText]), plain);
    assert_eq!(warned(with("").replace(" L s", "LAZYCONS 2\n L s"), &[LazyRows]), plain);
    assert_eq!(warned(with(" x s 5"), &[ScatteredColumn]).matrix().values(), [2.0, 5.0, 3.0, 4.0]);
    assert_eq!(warned("ROWS\n G r\nCOLUMNS\n x r 1\nENDATA", &[NoObjective]).costs(), [0.0]);
}

#[test]
fn many_warnings_of_a_kind_are_one() {
    let rows: String = (0..8).map(|k| format!(" N n{k}\n")).collect();
    let warnings = try_read(format!("ROWS\n{rows}COLUMNS\nENDATA")).unwrap().warnings;
    let expected = r#"line 3: N rows other than the objective are dropped: "n1", "n2", "n3", "n4", "n5" and 2 more"#;
    assert_eq!(warnings.iter().map(ToString::to_string).collect::<Vec<_>>(), [expected]);
}

#[test]
fn mistakes_are_refused_with_their_line() {
    for (sections, line, word) in [
        (" z R 1", 9, "\"R\""),
        (" z r", 9, "pairs"),
        (" z r 1 s 2 c 3", 9, "pairs"),
        (" z r 1 $s 2", 9, "$s"),
        (" z r 1,5", 9, "1,5"),
        (" z r inf", 9, "inf"),
        (" z r 1e999", 9, "1e999"),
        (" m 'MARKER' 'INTBEG'", 9, "INTBEG"),
        ("RHSS\n b r 1", 9, "RHSS"),
        ("RHS\n b q 1", 10, "\"q\""),
        ("RHS\n b r", 10, "\"b\""),
        ("RHS\n b r 1e30", 10, "infinite"),
        ("RANGES\n b r nan", 10, "nan"),
        ("BOUNDS\n UP b z 1", 10, "\"z\""),
        ("BOUNDS\n UP b x", 10, "its bound"),
        ("BOUNDS\n XX b x 1", 10, "XX"),
        ("BOUNDS\n LO b x 1e30", 10, "1e30"),
        ("OBJSENSE\n BIGGEST", 10, "BIGGEST"),
        ("OBJSENSE", 10, "MAX or MIN"),
        ("ROWS\n E r", 10, "twice"),
    ] {
        assert_refused(&with(sections), line, word);
    }
}

#[test]
fn nonlinear_parts_are_refused_by_name() {
    for (sections, word) in [
        ("QCMATRIX r\n x x 1", "quadratic constraints (QCMATRIX)"),
        ("qsection r\n x x 1", "quadratic constraints (qsection)"),
        ("ENDATA\nQCMATRIX r\n x x 1", "quadratic constraints (QCMATRIX)"),
        ("SOS\n S1 s0", "SOS"),
        (" z r 1\n S2 m 'MARKER' 'SOSORG'", "SOS"),
        ("BOUNDS\n SC b x 4", "semi-continuous variables (SC)"),
        ("INDICATORS\n IF r x 1", "INDICATORS"),
        ("CSECTION k 0 QUAD\n x", "CSECTION"),
        ("ROWS\n N OBJ1 0 1 1e-06 0", "multiple objectives"),
        ("GENCONS\n MAX g", "GENCONS"),
    ] {
        assert_refused(&with(sections), 10, word);
    }
}
