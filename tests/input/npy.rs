use crate::fails;
use crate::support::Scratch;
use anyhow::Result;
use dsp_packing::input::read_npy;
use dsp_packing::model::Tensor;

pub fn file(descr: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Tensor> {
    read_npy(Scratch::new().write("t.npy", bytes))
}

#[test]
fn every_numeric_dtype_is_read_in_either_byte_order() {
    let cases: [(&str, &[u8], i64); 12] = [
        ("b1", &[1], 1),
        ("i1", &[0x80], -128),
        ("u1", &[0xff], 255),
        ("i2", &[0xfe, 0x01], -511),
        ("u2", &[0xfe, 0x01], 65025),
        ("i4", &(-70_000i32).to_be_bytes(), -70_000),
        ("u4", &[0xff, 0, 0, 1], 0xff00_0001),
        ("i8", &i64::MIN.to_be_bytes(), i64::MIN),
        ("u8", &i64::MAX.to_be_bytes(), i64::MAX),
        ("f2", &[0xc7, 0x00], -7),
        ("f4", &(-16_777_216f32).to_be_bytes(), -16_777_216),
        ("f8", &(-0f64).to_be_bytes(), 0),
    ];
    for (dtype, big, value) in cases {
        let little: Vec<u8> = big.iter().rev().copied().collect();
        for (order, data) in [(">", big), ("<", &little)] {
            let tensor = read(file(&format!("{order}{dtype}"), false, "(1,)", data)).unwrap();
            assert_eq!(tensor.values(), [value], "{order}{dtype}");
        }
    }
}

#[test]
fn fortran_order_becomes_c_order() {
    let tensor = read(file("|u1", true, "(2, 3, 2)", &[0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11])).unwrap();
    assert_eq!(tensor, Tensor::new(vec![2, 3, 2], (0..12).collect()).unwrap());
}

#[test]
fn headers_of_other_writers_are_read() {
    let header = br#"{"shape":(2L,1L),"fortran_order":False,"descr":"i1"}"#;
    let bytes = [b"\x93NUMPY\x02\x00", &(header.len() as u32).to_le_bytes()[..], header, &[3, 4]].concat();
    assert_eq!(read(bytes).unwrap(), Tensor::new(vec![2, 1], vec![3, 4]).unwrap());
    assert_eq!(read(file("|i1", false, "()", &[5])).unwrap(), Tensor::new(vec![], vec![5]).unwrap());
}

#[test]
fn a_value_that_is_no_integer_is_refused_with_its_index() {
    for (value, shown) in [(0.1, "0.1 "), (f32::NAN, "NaN"), (f32::INFINITY, "inf"), (1e30, "1e30")] {
        let data = [0.0, value, 0.0, 0.0].map(f32::to_le_bytes).concat();
        fails(read(file("<f4", false, "(2, 2)", &data)), &["t.npy", shown, "[0, 1]"]);
        fails(read(file("<f4", true, "(2, 2)", &data)), &[shown, "[1, 0]"]);
    }
    fails(read(file("<u8", false, "(1,)", &[0xff; 8])), &["18446744073709551615", "[0]"]);
}

#[test]
fn a_file_that_is_not_one_whole_array_is_refused() {
    let whole = file("<i2", false, "(3,)", &[0; 6]);
    for length in 1..whole.len() {
        fails(read(&whole[..length]), &["t.npy", "truncated"]);
    }
    fails(read(whole.repeat(2)), &["goes on after the 3 values"]);
    fails(read(""), &["empty"]);
    fails(read("1,2,3\n4,5,6\n"), &["not a .npy file"]);
    fails(read(b"PK\x03\x04...."), &[".npz"]);
    fails(read("version https://git-lfs.github.com/spec/v1"), &["git lfs pull"]);
    fails(read_npy(Scratch::new().dir()), &["folder"]);
    for dtype in ["<c8", "|O", "<U4", "<M8[s]"] {
        fails(read(file(dtype, false, "(1,)", &[0; 8])), &[dtype]);
    }
}

#[test]
fn a_huge_shape_is_refused_before_anything_is_allocated() {
    for shape in ["(100000, 100000)", "(4294967296, 4294967296, 4294967296)", "(0, 9999999999, 9999999999)"] {
        fails(read(file("<i8", false, shape, &[])), &["past the limit"]);
    }
    fails(read(file("<i8", false, "(268435456,)", &[])), &["truncated"]);
    fails(read(b"\x93NUMPY\x02\x00\xff\xff\xff\xff"), &["past the limit"]);
}
