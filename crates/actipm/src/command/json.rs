//! JSON that is safe to show on a terminal.

use std::io::{self, Write};

use serde::Serialize;

/// Writes `value` on one line.
pub fn write_line(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    write_escaped(&serde_json::to_string(value)?, out)
}

/// Writes `value` with indentation.
pub fn write_indented(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    write_escaped(&serde_json::to_string_pretty(value)?, out)
}

/// JSON lets the controls from DEL upwards stand raw in a string, but terminals obey them.
fn write_escaped(text: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut written = 0;
    for (at, control) in text.char_indices().filter(|&(_, c)| c > '~' && c.is_control()) {
        write!(out, "{}\\u{:04x}", &text[written..at], u32::from(control))?;
        written = at + control.len_utf8();
    }
    writeln!(out, "{}", &text[written..])
}

/// The name that a variant without fields has in JSON.
pub fn word(variant: impl Serialize) -> String {
    match serde_json::to_value(variant) {
        Ok(serde_json::Value::String(word)) => word,
        _ => String::new(),
    }
}
