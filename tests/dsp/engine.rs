//! What the engine skips, it skips rightly: parts at rest, logic behind a low enable, and equal registers.

use dsp_packing::hdl::{Builder, Circuit, Component, Expr, MemoryStyle, Next};
use fastrand::Rng;

const BITS: u32 = 12;
const PARTS: usize = 4;
/// Enough for a part to rest on its own.
const REGISTERS: usize = 120;
const ROWS: usize = 4;

/// A register. Its numbers are places in the values ahead of it: the part's input, then the earlier registers.
struct Rule {
    a: usize,
    b: usize,
    operator: u8,
    enable: Option<usize>,
    reset: Option<usize>,
    init: u64,
}

impl Rule {
    fn random(rng: &mut Rng, ahead: usize) -> Self {
        let mut control = |one_in: u8| (rng.u8(..one_in) == 0).then(|| rng.usize(..ahead.min(3)));
        let enable = control(2);
        let reset = control(12);
        let recent = ahead.saturating_sub(12)..ahead;
        Self { a: rng.usize(recent), b: rng.usize(..ahead), operator: rng.u8(..6), enable, reset, init: rng.u64(..2) }
    }

    fn describe(&self, b: &mut Builder, values: &[Expr]) -> Expr {
        let x = &values[self.a];
        let y = &values[self.b];
        let mut next = Next::to(&match self.operator {
            0 => x.clone(),
            1 => x + y,
            2 => x ^ y,
            3 => x.slice(2, 5).extend(BITS, true) * y.slice(0, 4).extend(BITS, false) + x,
            4 => x.slice(0, 4).extend(BITS, false),
            _ => (x.bit(0) & !y.bit(1) | y.bit(2)).mux(x, &!y),
        });
        if let Some(enable) = self.enable {
            next = next.when(&values[enable].bit(0));
        }
        if let Some(reset) = self.reset {
            next = next.reset(&values[reset].bit(1), 5);
        }
        let register = b.state("held", BITS, self.init.into());
        b.update(&register, next);
        register
    }

    fn next(&self, values: &[u64], held: u64) -> u64 {
        if self.reset.is_some_and(|reset| values[reset] & 2 != 0) {
            return 5;
        }
        if self.enable.is_some_and(|enable| values[enable] & 1 == 0) {
            return held;
        }
        let x = values[self.a];
        let y = values[self.b];
        let value = match self.operator {
            0 => x,
            1 => x + y,
            2 => x ^ y,
            3 => (((x as i64) << 57 >> 59) * (y & 15) as i64 + x as i64) as u64,
            4 => x & 15,
            _ if x & 1 != 0 && y & 2 == 0 || y & 4 != 0 => x,
            _ => !y,
        };
        value % (1 << BITS)
    }
}

/// Registers, and a RAM that takes the last of them. The next part's input is a row of that RAM, without a register.
struct Part {
    rules: Vec<Rule>,
    registers: Vec<u64>,
    ram: [u64; ROWS],
}

impl Part {
    fn random(rng: &mut Rng) -> Self {
        let rules: Vec<Rule> = (1..=REGISTERS).map(|ahead| Rule::random(rng, ahead)).collect();
        Self { registers: rules.iter().map(|rule| rule.init).collect(), rules, ram: [0; ROWS] }
    }

    fn circuit(&self) -> Circuit {
        let mut b = Builder::new("part", "clk");
        let mut values = vec![b.input("first", BITS)];
        let address = b.input("address", 2);
        for rule in &self.rules {
            values.push(rule.describe(&mut b, &values));
        }
        let ram = b.rom("ram", &[BITS], ROWS, MemoryStyle::Distributed, |_, _| 0);
        b.write(&ram, &values[2].slice(2, 2), 0, &(&values[REGISTERS] + &values[0]), &!values[1].bit(3));
        b.output("row", &ram.read(&address));
        b.output("registers", &Expr::concat(values.split_off(1)));
        b.finish().unwrap()
    }

    fn edge(&mut self, input: u64) {
        let values = [&[input], &self.registers[..]].concat();
        if values[1] & 8 == 0 {
            self.ram[values[2] as usize >> 2 & 3] = (values[REGISTERS] + input) % (1 << BITS);
        }
        for (rule, register) in self.rules.iter().zip(&mut self.registers) {
            *register = rule.next(&values, *register);
        }
    }
}

fn chain(parts: &[Part]) -> Circuit {
    let mut b = Builder::new("chain", "clk");
    let mut input = b.input("first", BITS);
    let address = b.input("address", 2);
    let mut registers = Vec::new();
    for part in parts {
        let outputs = b.instance("part", &part.circuit(), [("first", input), ("address", address.clone())]);
        registers.extend(outputs.get("registers").fields(BITS).iter().map(|value| value.extend(16, false)));
        input = outputs.get("row");
    }
    b.output("registers", &Expr::concat(registers));
    b.finish().unwrap()
}

#[test]
fn parts_that_rest_and_wake_hold_what_plain_integers_hold() {
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let mut parts: Vec<Part> = (0..PARTS).map(|_| Part::random(rng)).collect();
        let mut component = Component::new(&chain(&parts)).unwrap();
        let ports = ["first", "address", "registers"].map(|name| component.port(name).unwrap());
        let mut input = 0;
        let mut address = 0;
        for cycle in 0..1500 {
            let busy = cycle % 300 < 30;
            if busy || rng.u8(..80) == 0 {
                input = rng.u64(..1 << BITS);
            }
            if busy || rng.u8(..80) == 0 {
                address = rng.usize(..ROWS);
            }
            component.set(ports[0], input.into());
            component.set(ports[1], address as i128);
            component.tick();
            let mut passed_on = input;
            for part in &mut parts {
                let row = part.ram[address];
                part.edge(passed_on);
                passed_on = row;
            }
            let expected =
                parts.iter().flat_map(|part| &part.registers).flat_map(|&value| (value as u16).to_le_bytes());
            assert!(expected.eq(component.get_bytes(ports[2])), "seed {seed}, cycle {cycle}");
        }
    }
}

#[test]
fn a_reset_that_a_register_loads_still_acts_while_that_register_is_reset() {
    let mut b = Builder::new("resets", "clk");
    let [first, x, y] = ["first", "x", "y"].map(|name| b.input(name, 1));
    let second = x & y;
    let mut registers = vec![b.register("copy", Next::to(&second).reset(&first, 0))];
    for width in 2..10 {
        for reset in [&first, &second] {
            let count = b.state("count", width, 0);
            b.update(&count, Next::to(&(&count + Expr::constant(width, 1))).reset(reset, 0));
            registers.push(count);
        }
    }
    b.output("all", &Expr::concat(registers));
    let mut component = Component::new(&b.finish().unwrap()).unwrap();
    let all = component.port("all").unwrap();
    component.tick();
    assert_eq!(component.get(all).count_ones(), 16);
    for name in ["first", "x", "y"] {
        component.set(component.port(name).unwrap(), 1);
    }
    component.tick();
    assert_eq!(component.get(all), 0);
}

/// The input often stands still for long enough that all lines come to rest.
#[test]
fn delay_lines_of_any_length_rest_only_once_they_are_level() {
    const LENGTHS: [usize; 9] = [1, 2, 3, 3, 5, 6, 6, 9, 14];
    let mut b = Builder::new("lines", "clk");
    let x = b.input("x", 64);
    for (line, length) in LENGTHS.into_iter().enumerate() {
        let end = (0..length).fold(x.slice(4 * line as u32, 4), |value, _| b.reg("late", &value));
        b.output(&format!("y{line}"), &end);
    }
    let mut lines = Component::new(&b.finish().unwrap()).unwrap();
    let mut rng = Rng::with_seed(1);
    let mut inputs = vec![0; 14];
    for _ in 0..60 {
        let input = inputs[inputs.len() - 1] ^ rng.i128(1..16) << (4 * rng.usize(..LENGTHS.len()));
        lines.set(lines.port("x").unwrap(), input);
        for _ in 0..rng.usize(1..20) {
            inputs.push(input);
            lines.tick();
            for (line, length) in LENGTHS.into_iter().enumerate() {
                let y = lines.port(&format!("y{line}")).unwrap();
                assert_eq!(lines.get(y), inputs[inputs.len() - length] >> (4 * line) & 15);
            }
        }
    }
}

#[test]
fn a_ring_of_registers_turns() {
    let mut b = Builder::new("ring", "clk");
    let places: Vec<Expr> = (0..5).map(|init| b.state("place", 3, init)).collect();
    for (index, place) in places.iter().enumerate() {
        b.update(place, Next::to(&places[(index + 1) % places.len()]));
    }
    b.output("y", &places[0]);
    let mut ring = Component::new(&b.finish().unwrap()).unwrap();
    for cycle in 0..12 {
        assert_eq!(ring.get(ring.port("y").unwrap()), cycle % 5);
        ring.tick();
    }
}
