//! A form with what may stand around it.
//!
//! ```text
//! value --> clamp to the steps' type --> form --> look up a rank's code --> code
//! ```

use super::clamp::Clamp;
use super::divider::Divider;
use super::form::{Arrival, Form, Method, Setting};
use super::lines::{Lines, WIRES};
use super::list;
use super::pipeline::{Pipeline, Site, Taken};
use super::requantisation::{Ranked, Requantisation};
use super::rom::{Rom, Storage};
use super::table::Table;
use super::thresholds::Thresholds;
use crate::hdl::{Builder, Num};
use crate::model::Range;
use crate::target::Resources;
use anyhow::Result;

pub(super) struct Datapath {
    /// Brings the values into the range that the form is fitted to.
    window: Clamp,
    pub function: Requantisation,
    form: Box<dyn Form>,
    /// The code of each rank, if the form gives ranks.
    codes: Option<Rom>,
}

impl Datapath {
    /// Every datapath that computes `function`, for inputs in `values`.
    pub fn all(values: Range, function: &Requantisation) -> Vec<Self> {
        let window = Clamp { values, bounds: function.values };
        let direct = |form: Box<dyn Form>| Self { window, function: function.clone(), form, codes: None };
        let mut datapaths = Vec::new();
        datapaths.extend(Table::new(function).map(|table| direct(Box::new(table))));
        datapaths.extend(Thresholds::all(function).into_iter().map(|thresholds| direct(Box::new(thresholds))));
        if let Some(family) = function.family {
            datapaths.extend(Divider::new(function, family.course).map(|divider| direct(Box::new(divider))));
            return datapaths;
        }
        datapaths.splice(..0, Lines::all(function).into_iter().map(|lines| direct(Box::new(lines))));
        if let Some(Ranked { ranks, codes }) = function.ranked() {
            // Every pattern of a rank's bits has a row, so that none reads X.
            let rows = (0..1usize << ranks.codes.bits()).map(|rank| codes[rank.min(codes.len() - 1)]);
            let codes = Some(Rom::new(rows));
            let by_rank =
                |lines: Lines| Self { window, function: ranks.clone(), form: Box::new(lines), codes: codes.clone() };
            datapaths.extend(Lines::all(&ranks).into_iter().map(by_rank));
        }
        datapaths
    }

    pub fn method(&self) -> Method {
        self.form.method()
    }

    fn setting(&self, fields: usize, storage: Storage) -> Setting<'_> {
        Setting { function: &self.function, deal: self.function.deal(fields), storage }
    }

    pub fn pipeline<'a>(&self, site: &'a Site, fields: usize) -> Pipeline<'a> {
        let body = self.window.latency() + self.form.latency() + u32::from(self.codes.is_some());
        Pipeline { site, deal: self.function.deal(fields), body }
    }

    pub fn resources(&self, fields: usize, storage: Storage) -> Resources {
        let codes = self.codes.as_ref().map_or(Resources::default(), |codes| codes.resources(storage));
        let setting = self.setting(fields, storage);
        let most_rows = setting.deal.words() * self.function.most_steps();
        let writer = self.function.family.map(|_| list::writer_resources(most_rows, self.function.values.bits()));
        (self.window.resources() + codes) * fields + self.form.resources(setting) + writer.unwrap_or_default()
    }

    /// Its cost at one value a cycle.
    pub fn cost(&self) -> f64 {
        self.resources(1, Storage::BlockRam).cost()
    }

    pub fn summary(&self) -> String {
        let mut summary = self.form.summary();
        if summary == WIRES && self.window.is_needed() {
            summary = "a clamp".into();
        }
        match &self.codes {
            Some(codes) => format!("{summary} and a table of {} codes", codes.values().len()),
            None => summary,
        }
    }

    /// Each field's code.
    pub fn build(&self, b: &mut Builder, taken: Taken, storage: Storage) -> Result<Vec<Num>> {
        let Taken { inputs, word, tables } = taken;
        let clamp = |(field, value): (usize, &Num)| self.window.build(b, &format!("field_{field}_clamped"), value);
        let values: Vec<Num> = inputs[0].iter().enumerate().map(clamp).collect();
        let setting = self.setting(values.len(), storage);
        let results =
            self.form.build(b, tables, setting, Arrival { values, cycle: 1 + self.window.latency(), word })?;
        let Some(codes) = &self.codes else { return Ok(results) };
        b.heading("The code of each rank.");
        let look_up =
            |(field, rank): (usize, &Num)| codes.read(b, &format!("field_{field}_by_rank"), rank.bits(), storage);
        Ok(results.iter().enumerate().map(look_up).collect())
    }
}
