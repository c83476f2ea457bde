//! Starts as spreadsheets, data frames and editors save them.

use actipm_formats::{ReadError, ReadOptions, read_start};
use actipm_lp::BasisStatus::{AtLower, AtUpper, Basic};
use actipm_lp::{Basis, Names, Point, Start};

use crate::support::model;

const CELLS: [[&str; 7]; 6] = [
    ["kind", "name", "value", "dual", "basis", "lower", "iterate"],
    ["status", "optimal", "", "", "", "", ""],
    ["objective", "cost", "7.5", "", "", "", ""],
    ["column", "x(1,2)", "1234567.5", "0", "basic", "-inf", "1.125"],
    ["column", "17", "1000", "-2.5e-7", "lower", "1000", "1000.25"],
    ["row", "'=r", "4", "-1.375", "upper", "-inf", "-0.5"],
];

const JSON: &str = r#"{"status": "optimal", "columns": [
{"name": "x(1,2)", "value": 1234567.5, "dual": 0, "basis": "basic", "iterate": 1.125},
{"name": "17", "value": 1000, "dual": -2.5e-7, "basis": "lower", "iterate": 1000.25}],
"rows": [{"name": "=r", "value": 4, "dual": -1.375, "basis": "upper", "iterate": -0.5}]}"#;

const BAS: &str = "NAME\n XU x(1,2) =r\nENDATA\n";
const HIGHS: &str = "HiGHS_basis_file v2\nValid\n# Columns 2\nx(1,2) 1\n17 0\n# Rows 1\n=r 2\n";
const HIGHS_SOLUTION: &str = "Model status\nOptimal\n\n\
    # Primal solution values\nFeasible\nObjective 7.5\n\
    # Columns 2\nx(1,2) 1234567.5\n17 1000\n# Rows 1\n=r 4\n\n\
    # Dual solution values\nFeasible\n\
    # Columns 2\nx(1,2) 0\n17 -2.5e-07\n# Rows 1\n=r -1.375\n";

fn try_start(bytes: impl AsRef<[u8]>) -> Result<Start, ReadError> {
    let model = model("ROWS\n N cost\n L =r\nCOLUMNS\n x(1,2) =r 1\n 17 =r 1\nENDATA");
    read_start(bytes.as_ref(), "start", &model, &ReadOptions::default())
}

fn whole() -> Start {
    let names = Names::new(vec!["x(1,2)".into(), "17".into()], vec!["=r".into()]);
    let basis = Basis::new(vec![Basic, AtLower], vec![AtUpper]);
    Start::new(names, Some(basis), Some(Point::new(vec![1234567.5, 1000.0], vec![-1.375])))
        .with_iterate(Some(Point::new(vec![1.125, 1000.25], vec![-0.5])))
}

/// The file with each cell changed by `cell`, and quoted if it then holds the separator.
fn csv(separator: &str, cell: impl Fn(&str) -> String) -> String {
    let quoted = |text: &str| match cell(text) {
        text if text.contains(&separator[..1]) && !text.starts_with('"') => format!("\"{text}\""),
        text => text,
    };
    CELLS.map(|line| line.map(quoted).join(separator) + "\n").concat()
}

/// Changes only the cells that are numbers.
fn numbers(change: impl Fn(&str) -> String) -> impl Fn(&str) -> String {
    move |cell| if cell.parse::<f64>().is_ok() && cell != "17" { change(cell) } else { cell.into() }
}

fn grouped(group: &str, decimal: &str) -> impl Fn(&str) -> String {
    numbers(move |cell| {
        let cell = cell.replace("1234567", "1_234_567").replace("1000", "1_000");
        cell.replace('.', decimal).replace('_', group)
    })
}

/// Also as Windows saves it.
#[track_caller]
fn assert_reads_as(text: &str, expected: &Start) {
    let wide = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into(), format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(), wide]
    {
        assert_eq!(
            &try_start(bytes).unwrap_or_else(|it| panic!("{it}\n{text}")),
            expected,
            "{text}"
        );
    }
}

#[test]
fn every_separator_goes_with_every_way_to_write_a_cell() {
    let is_name = |cell: &str| ["x(1,2)", "'=r"].contains(&cell);
    for separator in [",", ";", "\t", "|", ", ", "; "] {
        for text in [
            csv(separator, str::to_owned),
            csv(separator, |cell| format!("\"{cell}\"")),
            csv(separator, |cell| format!(" {cell}  ")),
            csv(separator, |cell| if is_name(cell) { cell.into() } else { cell.to_uppercase() }),
            csv(separator, |cell| if cell.is_empty() { "NA" } else { cell }.into()),
            csv(separator, |cell| cell.replace("-inf", "#NAME?")),
            csv(separator, numbers(|cell| cell.replace('.', ","))),
            csv(separator, numbers(|cell| cell.replace('-', "−"))),
            csv(separator, grouped(",", ".")),
            csv(separator, grouped(".", ",")),
            csv(separator, grouped("\u{202f}", ",")),
            csv(separator, grouped("\u{a0}", ",")),
            csv(separator, grouped("'", ".")),
        ] {
            assert_reads_as(&text, &whole());
        }
    }
}

#[test]
fn what_stands_around_the_table_does_not_matter() {
    for separator in [",", ";", "\t"] {
        let text = csv(separator, str::to_owned);
        let each = |change: &dyn Fn(&str) -> String| text.lines().map(change).collect::<String>();
        for text in [
            format!("sep={separator}\n{text}"),
            format!("Names of the 5\" plan{separator}{separator}\n\n{text}Total{separator}9\n"),
            each(&|line| format!("{line}\n   \n{}\n", separator.repeat(6))),
            each(&|line| format!("{separator}{line}{separator}\n")),
            each(&|line| format!("{}\n", line.trim_end_matches(separator))),
            each(&|line| format!("\"{}\"\n", line.replace('"', "\"\""))),
            each(&|line| if line.starts_with("status") { "".into() } else { format!("{line}\n") }),
        ] {
            assert_reads_as(&text, &whole());
        }
    }
}

#[test]
fn a_lone_mark_is_the_decimal_one_unless_the_file_shows_otherwise() {
    for (first, second, expected) in [
        ("1,234", "2", 1.234),
        ("1.234", "2", 1.234),
        ("1,234", "0.5", 1234.0),
        ("1.234", "0,125", 1234.0),
        ("1.234", "1.000.000", 1234.0),
        ("1.25", "0,5", 1.25),
    ] {
        let start = try_start(format!("kind;name;value\ncolumn;a;{first}\ncolumn;b;{second}"));
        assert_eq!(start.unwrap().point.unwrap().values[0], expected, "{first} and {second}");
    }
}

#[test]
fn json_may_have_gone_through_a_script() {
    for text in [
        JSON.into(),
        JSON.replace("optimal", "Optimal").replace("basic", "BASIC"),
        JSON.replace("1234567.5", "\"1234567.5\"").replace("\"17\"", "17"),
        JSON.replace("\"status\": \"optimal\"", "\"note\": [1]"),
    ] {
        assert_reads_as(&text, &whole());
    }
}

#[test]
fn basis_files_may_have_comments_padding_and_any_case() {
    let expected = Start::new(whole().names, whole().basis, None);
    for text in [BAS, HIGHS] {
        for text in [
            text.into(),
            format!("* Monday's plan\n\n{text}"),
            text.replace('\n', " \n \n\t"),
            text.replace(' ', "\t"),
            text.to_lowercase(),
        ] {
            assert_reads_as(&text, &expected);
        }
    }
}

#[test]
fn a_solution_file_of_highs_gives_its_point_and_any_basis() {
    let vertex = whole().with_iterate(None);
    let interior = Start::new(whole().names, None, whole().point);
    for (basis, expected) in [
        (format!("# Basis\n{HIGHS}"), &vertex),
        (format!("# Basis\n{HIGHS}\n# Ranging\nCost ranging"), &vertex),
        ("# Basis\nHiGHS v1\nValid\n# Columns 2\n1 0 \n# Rows 1\n2 ".into(), &vertex),
        ("# Basis\nHiGHS_basis_file v2\nNone".into(), &interior),
        (String::new(), &interior),
    ] {
        let text = format!("{HIGHS_SOLUTION}\n{basis}");
        for text in [text.replace(' ', " \t"), text.to_lowercase(), text] {
            assert_reads_as(&text, expected);
        }
    }
}

#[test]
fn highs_s_names_become_the_model_s() {
    let text = format!("{HIGHS_SOLUTION}# Basis\n{HIGHS}").replace("=r", "HiGHS_R0");
    let (text, unlabelled) = (text.replace("17", "OAK TB"), model("min\n x\nst\n x >= 1\nend"));
    for text in [&text, text.split_once("# Basis\n").unwrap().1] {
        let start = read_start(text.as_bytes(), "", &unlabelled, &ReadOptions::default()).unwrap();
        assert_eq!(
            start.names,
            Names::new(vec!["x(1,2)".into(), "OAK TB".into()], vec!["row 1".into()])
        );
    }
}

#[test]
fn a_refusal_names_the_cause_and_the_line() {
    let text = csv(";", str::to_owned);
    for (bad, line, cause) in [
        (text.replace("1234567.5", "1.5.2024"), Some(4), "\"1.5.2024\" is not a number"),
        (
            format!("Plan\n{}", text.replace('\n', "\r\n\r\n").replace("-0.5", "#REF!")),
            Some(12),
            "#REF!",
        ),
        (text.replace("row", "rows"), Some(6), "expected column or row"),
        (text.replace("upper", "top"), Some(6), "expected basic, lower, upper or free"),
        (text.replace(';', ","), Some(4), "more cells than the header"),
        (text.replace("cost", "co\0st"), Some(3), "holds a NUL character"),
        (JSON.replace("basic", "ba\0sic"), Some(2), "holds a NUL character"),
        (JSON.replace("1000,", "\"many\","), Some(3), "\"many\" is not a number"),
        (text.replace("optimal", "infeasible"), None, "its status is \"infeasible\""),
        (text.replace("1000;-2.5e-7;lower", ";;"), None, "\"17\" has no basis"),
        (text.replace("name", "label"), Some(1), "the columns kind and name"),
        ("HiGHS_basis_file v2\nNone\n".into(), None, "HiGHS wrote it with no basis"),
        (HIGHS.replace("=r 2\n", ""), Some(6), "cut short"),
        (HIGHS_SOLUTION.replace("Optimal", "Time limit reached"), None, "is \"Time limit reached"),
        (HIGHS_SOLUTION.replace("Feasible\n#", "None\n#"), None, "with no duals"),
        (HIGHS_SOLUTION.replace("Columns 2", "Columns -2 sparse"), None, "sparse style"),
        (HIGHS_SOLUTION.replace("1\n=r -1.375", "0"), None, "different numbers"),
        (HIGHS_SOLUTION.replace("1000", "nan"), Some(9), "expected a finite number"),
        ("kind;name;value\n".into(), None, "it has no columns or rows"),
        ("\x7fELF\x02\0\0".into(), None, "is binary data, not a solution file"),
    ] {
        let error = try_start(&bad).expect_err(&bad);
        assert!(error.line() == line && error.to_string().contains(cause), "{error}");
        assert!(!error.to_string().contains("MPS or LP"), "{error}");
    }
}
