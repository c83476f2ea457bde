//! Figures from good, odd and bad data.

use std::fs;
use std::process::Command;

use actipm_plots::{Axis, Color, Dash, Figure, Marker, Panel, Series, paper};
use resvg::tiny_skia::Pixmap;
use resvg::usvg::roxmltree::Document;

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).expect("well-formed XML");
    let nodes = document.descendants().filter(|node| node.has_tag_name("text"));
    nodes.filter_map(|node| Some(node.text()?.trim().to_owned())).collect()
}

#[test]
fn names_stay_text() {
    let name = "</text><b>&\"\u{1b}x";
    let x = Axis::categories(name, vec![name.into()]);
    let bars = Series::bars(name, Color::RED, 0.8, [(0.0, 1.0)]);
    let svg = Figure::new(name, [Panel::new(x, Axis::linear(name)).with(bars)]).to_svg().unwrap();
    assert_eq!(texts(&svg).iter().filter(|text| *text == "</text><b>&\" x").count(), 5);
}

#[test]
fn odd_data_is_drawn_or_left_out() {
    let inputs: [&[(f64, f64)]; 6] = [
        &[],
        &[(1.0, 1.0)],
        &[(0.0, 0.0), (0.0, 0.0)],
        &[(f64::NAN, 1.0), (2.0, f64::INFINITY), (-1.0, -1.0)],
        &[(-f64::MAX, 1e-320), (1e299, 1e299), (1e-299, 1e-299)],
        &[(1e15, 1.0), (1e15 + 1.0, 1.0 + 1e-15)],
    ];
    for points in inputs {
        for axis in [Axis::linear("a"), Axis::integer("a"), Axis::log("a")] {
            let series = [Series::line, Series::steps, Series::area]
                .map(|new| new("s", Color::BLUE, points.to_vec()).dashed(Dash::Dashed));
            let panel = Panel::new(axis.clone(), axis).with_all(series);
            let svg = Figure::new("", [panel]).to_svg().unwrap();
            assert!(texts(&svg).iter().all(|text| !text.contains("NaN") && !text.contains("inf")));
        }
    }
    assert!(Figure::new("", []).with_columns(0).to_png().is_ok());
}

#[test]
fn the_png_shows_text_and_data() {
    let ink = |title: &str, points: &[(f64, f64)]| {
        let line = Series::line("", Color::RED, points.to_vec()).marked(Marker::Star);
        let axis = Axis::linear(title).spanning(0.0, 1.0);
        let png = Figure::new("", [Panel::new(axis.clone(), axis).with(line)]).to_png().unwrap();
        Pixmap::decode_png(&png).unwrap().pixels().iter().filter(|p| p.green() < 128).count()
    };
    let bare = ink("", &[]);
    assert!(ink("Residual", &[]) > bare + 500);
    assert!(ink("", &[(0.0, 0.0), (1.0, 1.0)]) > bare + 500);
}

#[test]
fn a_bad_table_is_named() {
    let error = paper::figures("curves.csv", b"set,algorithm\nts1,perturbed\n").unwrap_err();
    assert!(error.to_string().contains("curves.csv") && error.to_string().contains("reference"));
}

#[test]
fn the_binary_draws_from_csv_alone() {
    let folder = tempfile::tempdir().unwrap();
    let run = || Command::new(env!("CARGO_BIN_EXE_actipm-plots")).current_dir(&folder).output();
    assert!(!run().unwrap().status.success());
    fs::create_dir(folder.path().join("results")).unwrap();
    let rows = "set,problem,relative_iterations\nts3,afiro,0.5\nts3,kb2,-1\n";
    fs::write(folder.path().join("results/profiles.csv"), rows).unwrap();
    assert!(run().unwrap().status.success());
    let svg = fs::read_to_string(folder.path().join("figures/figure11.svg")).unwrap();
    assert!(texts(&svg).contains(&"afiro".to_owned()));
    assert!(folder.path().join("figures/figure11.png").exists());
}
