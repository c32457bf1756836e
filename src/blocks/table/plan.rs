//! Finds how many products through the table fit a slice, and the cheapest way to hold them.

use super::entries::Table;
use crate::blocks::constants::split::{Content, Layout, Overflow};
use crate::model::{MultiplierSpec, OperandType, Operands, Range};
use anyhow::{Result, anyhow, bail, ensure};
use std::collections::HashMap;

/// The widest weight: a table is logic, and doubles with each bit.
const MAX_WEIGHT_BITS: u32 = 12;

/// The operands, their tables and their lanes.
pub(super) struct Plan {
    pub a: Vec<OperandType>,
    pub tables: Vec<Table>,
    /// The range of each weight's `m` in the port.
    pub m: Vec<Range>,
    /// The bit of the last weight's `m` that the port has no room for. The fabric adds its share to the addend.
    pub spill: Option<u32>,
    pub layout: Layout,
}

impl Plan {
    /// The plan for these operands. "As many as pay" is the most products that fit, and of those the fewest operands.
    pub fn new(a: &Operands, w: &Operands) -> Result<Self> {
        let (a_lists, w_lists) = (lists(a)?, lists(w)?);
        if let Some(ty) = w_lists[0].iter().find(|ty| ty.bits() > MAX_WEIGHT_BITS) {
            bail!("w holds {ty}: with correction = \"table\" a weight has at most {MAX_WEIGHT_BITS} bits");
        }
        let mut search = Search::default();
        let mut best = search.fit(&a_lists[0], &w_lists[0]).map_err(|overflow| {
            let show = |types: &[OperandType]| types.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
            let (a, w) = (show(&a_lists[0]), show(&w_lists[0]));
            anyhow!("a = [{a}] and w = [{w}] do not fit one slice with correction = \"table\": {overflow}")
        })?;
        let merit = |plan: &Self| (plan.layout.lanes.len(), std::cmp::Reverse(plan.a.len() + plan.tables.len()));
        for a in &a_lists {
            match w_lists.iter().map_while(|w| search.fit(a, w).ok()).last() {
                Some(plan) if merit(&plan) > merit(&best) => best = plan,
                Some(_) => {}
                None => break,
            }
        }
        Ok(best)
    }

    /// The range of the values that weight `j` becomes.
    pub fn values(&self, j: usize) -> Range {
        self.tables[j].range(|value, _| Range::point(value))
    }
}

/// The lists of operands that one side may be, shortest first.
fn lists(side: &Operands) -> Result<Vec<Vec<OperandType>>> {
    let lists = match side {
        &Operands::Any(ty) => (1..=MultiplierSpec::MAX_OPERANDS).map(|count| vec![ty; count]).collect(),
        Operands::List(types) => vec![types.clone()],
        Operands::Constants(_) => Vec::new(),
    };
    ensure!(!lists.is_empty(), "constants need no table");
    Ok(lists)
}

/// What is worked out once for each type.
#[derive(Default)]
struct Search {
    tables: HashMap<(OperandType, u32), Option<Table>>,
    sums: HashMap<(OperandType, OperandType, u32), Range>,
}

impl Search {
    /// Takes the longest `m` that fits, since that needs the fewest shifts, and spills a bit only if none does.
    fn fit(&mut self, a: &[OperandType], w: &[OperandType]) -> Result<Plan, Overflow> {
        let widest = w.iter().map(|ty| ty.bits()).max().unwrap_or(1);
        let mut refusal = None;
        for spills in [false, true] {
            for precision in (1..=widest.max(3)).rev() {
                match self.attempt(a, w, precision, spills.then_some(precision - 1)) {
                    Some(Ok(plan)) => return Ok(plan),
                    Some(Err(overflow)) if !spills => refusal = Some(overflow),
                    _ => {}
                }
            }
        }
        Err(refusal.expect("three bits of m serve every table"))
    }

    fn attempt(
        &mut self,
        a: &[OperandType],
        w: &[OperandType],
        precision: u32,
        spill: Option<u32>,
    ) -> Option<Result<Plan, Overflow>> {
        let table = |&ty| self.tables.entry((ty, precision)).or_insert_with(|| Table::new(ty, precision)).clone();
        let tables: Vec<Table> = w.iter().map(table).collect::<Option<_>>()?;
        let mut sums = Vec::new();
        for (table, &x) in tables.iter().flat_map(|table| a.iter().map(move |x| (table, x))) {
            let sum = || table.range(|value, entry| (x.range() * Range::point(value)) >> entry.shift);
            sums.push(*self.sums.entry((x, table.ty, precision)).or_insert_with(sum));
        }
        let in_port = |(j, table): (usize, &Table)| {
            let spill = spill.filter(|_| j + 1 == w.len());
            table.range(|_, entry| Range::point(spill.map_or(entry.m, |bit| entry.m % (1 << bit))))
        };
        let m: Vec<Range> = tables.iter().enumerate().map(in_port).collect();
        let ranges: Vec<Range> = a.iter().map(|ty| ty.range()).collect();
        let layout = Layout::fit(&ranges, &m, |i, j| Content { sum: sums[j * a.len() + i], follows_addend: true });
        Some(layout.map(|layout| Plan { a: a.to_vec(), tables, m, spill, layout }))
    }
}
