//! `REPORT.md`, put together from what the paper's three experiments have written.

mod captions;
mod verdicts;

use std::fmt::Write;

use anyhow::{Context, Result};

use crate::claim::{Claim, RULES};
use crate::output::Record;
use crate::{Failure, Output, Scope, Table, read_rows};

/// Each experiment's name, its topic, and its sections of the paper.
const PARTS: [(&str, &str, &str); 3] = [
    ("theory", "Perturbed central paths", "§1, §3 and §5.2"),
    ("ratios", "Prediction ratios", "§6.2.2"),
    ("crossover", "Crossover to the simplex method", "§6.2.3"),
];

pub(crate) fn covers(experiment: &str) -> bool {
    PARTS.iter().any(|part| part.0 == experiment)
}

/// Adds the report to `output`, after [`Output::describe`]. It takes the other experiments' parts
/// from the folder.
pub fn refresh(output: &mut Output) -> Result<()> {
    let (mut claims, mut parts, mut caveat) = (Vec::new(), String::new(), "");
    for (name, topic, sections) in PARTS {
        write!(parts, "\n## {topic} ({sections})\n\n")?;
        let json = output.current(&format!("{name}_run.json"))?;
        match json.and_then(|json| serde_json::from_slice(&json).ok()) {
            Some(record) => {
                parts += &part(output, name, &record)?;
                claims.push((topic, rows::<Claim>(output, &format!("{name}_claims.csv"))?));
                if record.scope == Scope::Partial {
                    caveat = "**These are the results of a partial run.**\n\n";
                }
            }
            None => writeln!(parts, "Not run yet: `cargo run -p exp-{name}`.")?,
        }
    }
    let report = format!(
        "# The paper, reproduced\n\n\
         Cartis and Yan, *Active-set prediction for interior point methods using controlled \
         perturbations* (arXiv:1404.6770), beside our results. `make figures` generates this page. \
         The random problems are our own draws, and the simplex method is HiGHS's, not lp_solve's.\n\n\
         ## Summary\n\n{caveat}{}\n\
         [Every claim](#the-papers-claims) follows the figures and tables.\n\n\
         ## Terms\n\n{}{parts}\n\
         ## The paper's claims\n{}\n### Rules for the verdicts\n\n{RULES}",
        verdicts::summary(&claims),
        captions::TERMS,
        verdicts::all(&claims)
    );
    output.text("REPORT.md", report);
    Ok(())
}

fn rows<Row: serde::de::DeserializeOwned>(output: &Output, name: &str) -> Result<Vec<Row>> {
    read_rows(&output.current(name)?.unwrap_or_default())
        .with_context(|| format!("cannot read {name}"))
}

fn part(output: &Output, name: &str, record: &Record) -> Result<String> {
    let partial = if record.scope == Scope::Partial { " **This was a partial run.**" } else { "" };
    let data = record.results.iter().filter(|file| file.ends_with(".csv"));
    let links: Vec<_> = data.map(|file| format!("[{file}]({file})")).collect();
    let mut text = format!(
        "`cargo run -p exp-{name}`. {}{partial}\n\nData: {}.\n",
        record.description,
        links.join(", ")
    );
    let failures = rows::<Failure>(output, &format!("{name}_failures.csv"))?;
    if !failures.is_empty() {
        let headers = ["Set", "Problem", "Cause"];
        let mut table =
            Table::new("These failed, and are in no mean:", headers).with_text_columns(3);
        failures.into_iter().for_each(|f| table.push([f.set.to_string(), f.problem, f.error]));
        write!(text, "\n{}", table.to_markdown())?;
    }
    let mut stems: Vec<_> = record.figures.iter().filter_map(|f| f.strip_suffix(".svg")).collect();
    let number = |stem: &str| stem.strip_prefix("figure")?.parse::<u8>().ok();
    stems.sort_by_key(|stem| number(stem).unwrap_or(u8::MAX));
    for stem in stems {
        let title = number(stem).map_or("Further figure".into(), |n| format!("Figure {n}"));
        let (folder, caption) = (output.figures_link(), captions::caption(stem));
        write!(text, "\n![{title}]({folder}/{stem}.svg)\n\n**{title}.** {caption}\n")?;
    }
    for file in &record.results {
        if let (Some(stem), Some(table)) = (file.strip_suffix(".md"), output.current(file)?) {
            let number = stem.strip_prefix("table");
            let title = number.map_or(format!("Further table: {stem}"), |n| format!("Table {n}"));
            write!(text, "\n### {title}\n\n{}", String::from_utf8_lossy(&table))?;
        }
    }
    Ok(text)
}
