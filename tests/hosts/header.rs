//! What `include/rankdrop.h` declares, and calls into the shared library by those declarations.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{CStr, CString, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::support::read;

/// A function, without `rankdrop_`. Types are written without spaces or `const`: `char*`, `int64_t`.
pub struct Function {
    pub returns: String,
    pub parameters: Vec<String>,
}

pub fn functions() -> BTreeMap<String, Function> {
    let header = read("include/rankdrop.h");
    let body = header.split_once("extern \"C\" {").unwrap().1;
    let code: String = body.lines().filter(|line| !line.starts_with(['/', '#', '}'])).collect();
    let split = |declaration: &str| {
        let (kind, name) = declaration.trim().split_at(declaration.trim().rfind([' ', '*']).unwrap() + 1);
        (kind.replace("const", "").replace(' ', ""), name.to_owned())
    };
    let function = |declaration: &str| {
        let (head, list) = declaration.split_once('(').unwrap();
        let (returns, name) = split(head);
        let parameters = list.split(',').filter(|&item| item != "void").map(|item| split(item).0).collect();
        (name.strip_prefix("rankdrop_").unwrap().to_owned(), Function { returns, parameters })
    };
    code.split_terminator(");").map(function).collect()
}

/// The constants, without `RANKDROP_`.
pub fn constants() -> BTreeMap<String, i64> {
    let constant = |line: &str| {
        let (name, value) = line.strip_prefix("#define RANKDROP_")?.split_once(' ')?;
        Some((name.to_owned(), value.parse().unwrap()))
    };
    read("include/rankdrop.h").lines().filter_map(constant).collect()
}

/// The constants that a binding needs: all but the two that it can test as signs.
pub fn named_constants() -> BTreeMap<String, i64> {
    constants().into_iter().filter(|(name, _)| name != "OK" && name != "NO_NODE").collect()
}

pub fn is_handle(kind: &str) -> bool {
    kind.starts_with("rankdrop_") && kind.ends_with('*') && kind != "rankdrop_node*"
}

/// Asserts that a binding which calls `used` reaches all that the header offers.
pub fn assert_all_reached(used: &BTreeSet<String>) {
    let another_way = |name: &str| match name {
        "nodes_new" | "nodes_push" => "nodes_from_array",
        "strings_new" | "strings_push" => "strings_from_array",
        "matrix_new" | "matrix_set" => "matrix_from_array",
        "nodes_from_array" => "nodes_push",
        "strings_from_array" => "strings_push",
        "matrix_from_array" => "matrix_set",
        "problem_from_matrix" => "problem_from_rank",
        "problem_from_objective" => "problem_with_objective",
        "program_polynomial" => "program_power",
        "problem_variable_count" => "problem_variables",
        "result_variable_count" => "result_variables",
        "result_factor_degree" => "result_factor",
        "polynomial_degree" => "polynomial_coefficients",
        "last_message" => "last_message_ascii",
        "last_message_ascii" => "last_message",
        _ => "",
    };
    let is_reached = |name: &String| {
        let ways = [
            name,
            &format!("job_{name}"),
            &format!("{name}_at"),
            name.trim_end_matches("_at"),
            another_way(name),
        ];
        ways.iter().any(|&way| used.contains(way))
    };
    let missed: Vec<_> = functions().into_keys().filter(|name| !is_reached(name)).collect();
    assert!(missed.is_empty(), "the binding does not reach {missed:?}");
}

/// A function of the shared library, found as Julia and Maple find it.
#[derive(Clone, Copy)]
pub struct Symbol(*mut c_void);

impl Symbol {
    pub fn find(library: &Path, name: &str) -> Self {
        let path = CString::new(library.as_os_str().as_bytes()).unwrap();
        let symbol = CString::new(name).unwrap();
        // SAFETY: both are C strings, and the library is ours.
        let address = unsafe {
            let library = libc::dlopen(path.as_ptr(), libc::RTLD_NOW);
            assert!(!library.is_null(), "{path:?} cannot be loaded");
            libc::dlsym(library, symbol.as_ptr())
        };
        assert!(!address.is_null(), "the library has no {name}");
        Self(address)
    }

    /// On the 64-bit Unix systems, integers and pointers travel in one row of registers and doubles
    /// in another. So one wide signature fits every function, which ignores what it does not take.
    ///
    /// # Safety
    /// The arguments follow the header's rules, and `R` is `f64` just if the function returns one.
    pub unsafe fn call<R>(self, integers: &[i64], double: f64) -> R {
        let mut padded = [0; 6];
        padded[..integers.len()].copy_from_slice(integers);
        let [a, b, c, d, e, f] = padded;
        // SAFETY: the caller's promise.
        unsafe {
            let function: extern "C" fn(i64, i64, i64, i64, i64, i64, f64) -> R = std::mem::transmute(self.0);
            function(a, b, c, d, e, f, double)
        }
    }
}

/// # Safety
/// `address` came from a function that returns a string, and its handle is alive.
pub unsafe fn string_at(address: i64) -> String {
    assert_ne!(address, 0, "a returned string is NULL");
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(address as _) }.to_str().unwrap().to_owned()
}
