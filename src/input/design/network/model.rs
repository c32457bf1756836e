//! The key `model`, and those that say how the model is read.

use crate::input::design::Keys;
use crate::input::design::keys::{FromValue, one_or_more};
use crate::input::models::{self, Format};
use crate::model::network::NetworkOptions;
use crate::model::{NetworkSpec, Spec};
use anyhow::{Context, Result, bail, ensure};
use toml::Value;

pub(super) const OPTION_KEYS: &[&str] = &["layer", "until", "host_tail", "input_type", "input_scale", "input_size"];

pub(super) fn read(keys: &Keys) -> Result<NetworkSpec> {
    let options = NetworkOptions {
        layer: keys.get("layer")?,
        until: keys.with("until", one_or_more)?.unwrap_or_default(),
        input_type: keys.get("input_type")?,
        input_scale: keys.with("input_scale", scale)?,
        input_size: keys.with("input_size", frame)?,
        reloadable: keys.get("reloadable")?.unwrap_or(false),
        ..NetworkOptions::default()
    };
    let read = if keys.get("host_tail")? == Some(true) { models::read_with_tail } else { models::read };
    keys.need_with("model", |value| {
        let path = keys.folder.join(keys.path(value)?);
        let format = Format::of(&path).context("name a model whose name ends in .onnx or .tflite")?;
        match read(&path, format, &options)?.design.spec {
            Spec::Network(spec) => Ok(*spec),
            _ => bail!("it holds no network"),
        }
    })
}

/// A number, or a fraction in quotes.
fn scale(value: &Value) -> Result<f64> {
    const RULE: &str = "write a number above 0, or a fraction in quotes such as \"1/255\"";
    let number = |text: &str| text.trim().parse::<f64>().ok().context(RULE);
    let scale = match value {
        Value::Float(real) => *real,
        Value::Integer(whole) => *whole as f64,
        _ => {
            let text = String::from_value(value).ok().context(RULE)?;
            let (numerator, denominator) = text.split_once('/').unwrap_or((&text, "1"));
            number(numerator)? / number(denominator)?
        }
    };
    ensure!(scale.is_finite() && scale > 0.0, RULE);
    Ok(scale)
}

fn frame(value: &Value) -> Result<[usize; 2]> {
    match one_or_more(value)?[..] {
        [length] => Ok([1, length]),
        [height, width] => Ok([height, width]),
        _ => bail!("write [height, width], or [length] in 1-D"),
    }
}
