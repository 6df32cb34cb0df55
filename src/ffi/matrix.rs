//! Matrices of nodes.

use runtime::limits;

use super::guard;
use super::lock::Lock;
use super::pointer::{Handle, Opaque, array, create, free, get, index, natural};
use super::program::{decode, rankdrop_node};
use super::status::rankdrop_status;
use crate::{Error, Node, Result};

/// A matrix of nodes.
pub struct rankdrop_matrix(Opaque);

impl Handle for rankdrop_matrix {
    type Value = Matrix;
    const NAME: &str = "rankdrop_matrix";
}

pub(super) struct Matrix {
    rows: usize,
    columns: usize,
    /// Row after row. An entry that could not be set holds the reason.
    entries: Lock<Vec<Option<Result<Node>>>>,
}

impl Matrix {
    fn unset(rows: i64, columns: i64) -> Result<Self> {
        let rows: usize = natural(rows, "the number of rows")?;
        let columns: usize = natural(columns, "the number of columns")?;
        match rows.saturating_mul(columns) {
            0 => Err(Error::input("the matrix is empty")),
            count @ ..=limits::MATRIX_ENTRIES => {
                Ok(Self { rows, columns, entries: Lock::new(vec![None; count]) })
            }
            _ => Err(Error::limit(format!(
                "a {rows}x{columns} matrix is above the limit of {} entries",
                limits::MATRIX_ENTRIES
            ))),
        }
    }

    pub(super) fn to_rows(&self) -> Result<Vec<Vec<Node>>> {
        let entries = self.entries.lock()?;
        let entry = |row: usize, column: usize| {
            let place = || format!("matrix row {}, entry {}", row + 1, column + 1);
            match &entries[row * self.columns + column] {
                None => Err(Error::input(format!("{} is not set", place()))),
                Some(node) => node.clone().map_err(|error| error.at(place())),
            }
        };
        (0..self.rows).map(|row| (0..self.columns).map(|column| entry(row, column)).collect()).collect()
    }
}

/// A matrix whose entries must all be set before it is used.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_matrix_new(rows: i64, columns: i64) -> *mut rankdrop_matrix {
    create(|| Matrix::unset(rows, columns))
}

/// A matrix with a copy of `entries`, which lists them row after row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_matrix_from_array(
    entries: *const rankdrop_node,
    rows: i64,
    columns: i64,
) -> *mut rankdrop_matrix {
    create(|| {
        let matrix = Matrix::unset(rows, columns)?;
        // SAFETY: the caller passed an array of this length.
        let entries = unsafe { array(entries, matrix.rows * matrix.columns, "entries")? };
        *matrix.entries.lock()? = entries.iter().map(|&entry| Some(decode(entry))).collect();
        matrix.to_rows()?;
        Ok(matrix)
    })
}

/// Sets one entry. If `entry` is not a node, the matrix cannot be used until it is set again.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_matrix_set(
    matrix: Option<&mut rankdrop_matrix>,
    row: i64,
    column: i64,
    entry: rankdrop_node,
) -> rankdrop_status {
    guard::action(|| {
        let matrix = get(matrix.as_deref())?;
        let (row, column) = (index(row, matrix.rows, "row")?, index(column, matrix.columns, "column")?);
        let entry = decode(entry);
        matrix.entries.lock()?[row * matrix.columns + column] = Some(entry.clone());
        entry.map(drop)
    })
}

/// Frees a matrix.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_matrix_free(matrix: Option<&mut rankdrop_matrix>) {
    free(matrix);
}
