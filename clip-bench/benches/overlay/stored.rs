//! A workload in a file, for other processes to read. It is plain words, so that reading takes next to no time.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use clip_bench::workloads::Workload;
use polysweep::Operation;

const OPERATIONS: [Operation; 4] =
    [Operation::Union, Operation::Intersection, Operation::Difference, Operation::Xor];

/// The file is deleted when this is dropped.
pub(crate) struct Stored(pub(crate) PathBuf);

impl Stored {
    /// Each list is its length and then its items.
    pub(crate) fn new(path: PathBuf, workload: &Workload) -> io::Result<Self> {
        let operation = OPERATIONS.iter().position(|&operation| operation == workload.operation);
        let mut words = vec![operation.unwrap_or(0) as u64, workload.features.len() as u64];
        words.extend(workload.features.iter().map(|&count| count as u64));
        for polygons in &workload.operands {
            words.push(polygons.len() as u64);
            for polygon in polygons {
                words.push(polygon.len() as u64);
                for ring in polygon {
                    words.push(ring.len() as u64);
                    words.extend(ring.as_flattened().iter().map(|value| value.to_bits()));
                }
            }
        }
        let mut writer = BufWriter::new(File::create(&path)?);
        words.iter().try_for_each(|word| writer.write_all(&word.to_le_bytes()))?;
        writer.flush()?;
        Ok(Self(path))
    }
}

impl Drop for Stored {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.0);
    }
}

pub(crate) fn load(path: &Path) -> io::Result<Workload> {
    let mut file = Words(BufReader::new(File::open(path)?));
    let operation = OPERATIONS[file.word()? as usize];
    let features = file.list(|file| Ok(file.word()? as usize))?;
    let point = |file: &mut Words| Ok([file.word()?, file.word()?].map(f64::from_bits));
    let mut polygons = || file.list(|file| file.list(|file| file.list(point)));
    Ok(Workload { operation, operands: [polygons()?, polygons()?], features })
}

struct Words(BufReader<File>);

impl Words {
    fn word(&mut self) -> io::Result<u64> {
        let mut bytes = [0; 8];
        self.0.read_exact(&mut bytes)?;
        Ok(u64::from_le_bytes(bytes))
    }

    /// It has no spare room, which would count in the peak of memory.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> io::Result<T>) -> io::Result<Vec<T>> {
        let length = self.word()? as usize;
        let mut list = Vec::with_capacity(length);
        for _ in 0..length {
            list.push(item(self)?);
        }
        Ok(list)
    }
}
