//! A field of the schema, and how its value in a row is put together from its [leaves](super::leaf).

use std::ops::Range;

use parquet::basic::{ConvertedType, Repetition};
use parquet::schema::types::Type;

use super::leaf::{Leaf, Stored};
use super::meaning::Meaning;
use crate::read::allowance::Allowance;
use crate::read::fault::Fault;
use crate::table::{ColumnType, Value, push_json_text};

pub(super) struct Field {
    pub(super) name: String,
    pub(super) form: Form,
    /// Its leaves, counted within its column of the table. There is at least one.
    pub(super) leaves: Range<usize>,
    levels: Levels,
}

pub(super) enum Form {
    Leaf(Meaning),
    Struct(Vec<Field>),
    List(Box<Field>),
    /// A list of structs, each a key and a value.
    Map(Box<Field>),
}

/// The definition at which a field is not null, and the number of lists around it.
#[derive(Clone, Copy, Default)]
struct Levels {
    definition: i16,
    depth: i16,
}

impl Levels {
    /// Those inside a list that has these.
    fn of_items(self) -> Self {
        Self { definition: self.definition + 1, depth: self.depth + 1 }
    }
}

fn repetition(node: &Type) -> Repetition {
    let info = node.get_basic_info();
    if info.has_repetition() { info.repetition() } else { Repetition::REQUIRED }
}

impl Field {
    /// A column of the table, unless nothing is stored for it.
    pub(super) fn column(node: &Type) -> Option<Self> {
        Self::new(node, Levels::default(), 0)
    }

    fn new(node: &Type, outer: Levels, first_leaf: usize) -> Option<Self> {
        match repetition(node) {
            Repetition::REQUIRED => Self::single(node, outer, first_leaf),
            Repetition::OPTIONAL => {
                Self::single(node, Levels { definition: outer.definition + 1, ..outer }, first_leaf)
            }
            Repetition::REPEATED => {
                let item = Self::single(node, outer.of_items(), first_leaf)?;
                let (name, leaves) = (node.name().into(), item.leaves.clone());
                Some(Self { name, form: Form::List(item.into()), leaves, levels: outer })
            }
        }
    }

    /// One occurrence of a node.
    fn single(node: &Type, levels: Levels, first_leaf: usize) -> Option<Self> {
        let field =
            |form, end| Some(Self { name: node.name().into(), form, leaves: first_leaf..end, levels });
        if node.is_primitive() {
            return field(Form::Leaf(Meaning::of(node)), first_leaf + 1);
        }
        let (mut members, mut end) = (Vec::new(), first_leaf);
        for child in node.get_fields() {
            members.extend(Self::new(child, levels, end));
            end = members.last().map_or(end, |member| member.leaves.end);
        }
        // A list or a map is a group around one repeated group, which holds an item, or a key and a value.
        let annotation = node.get_basic_info().converted_type();
        let is_wrapper = members.len() == 1 && annotation != ConvertedType::NONE;
        let form = match members.pop()? {
            Self { form: Form::List(mut item), .. } if is_wrapper => {
                // Old writers repeat the item itself, under one of these names.
                let is_item = item.name == "array" || item.name.ends_with("_tuple");
                match (annotation, &mut item.form) {
                    (ConvertedType::LIST, Form::Struct(inner)) if inner.len() == 1 && !is_item => {
                        Form::List(inner.pop()?.into())
                    }
                    (ConvertedType::MAP | ConvertedType::MAP_KEY_VALUE, _) => Form::Map(item),
                    _ => Form::List(item),
                }
            }
            last => {
                members.push(last);
                Form::Struct(members)
            }
        };
        field(form, end)
    }

    pub(super) fn column_type(&self) -> ColumnType {
        if let Form::Leaf(meaning) = self.form { meaning.column_type() } else { ColumnType::Json }
    }

    /// Steps over the field if its definition is below `level`, and says whether it was.
    fn skip_below(&self, level: i16, leaves: &mut [Leaf]) -> Result<bool, Fault> {
        let is_below = !leaves[self.leaves.start].is_defined(level);
        if is_below {
            leaves[self.leaves.clone()].iter_mut().try_for_each(|leaf| leaf.take().map(drop))?;
        }
        Ok(is_below)
    }

    /// Steps over the field if it is null, and says whether it was.
    pub(super) fn skip_null(&self, leaves: &mut [Leaf]) -> Result<bool, Fault> {
        self.skip_below(self.levels.definition, leaves)
    }

    /// Has `read` take each item of a list that is not null.
    pub(super) fn for_each_item(
        &self,
        leaves: &mut [Leaf],
        mut read: impl FnMut(&mut [Leaf]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let items = self.levels.of_items();
        let mut has_more = !self.skip_below(items.definition, leaves)?;
        while has_more {
            read(leaves)?;
            has_more = leaves[self.leaves.start].repeats(items.depth);
        }
        Ok(())
    }

    /// Takes the field's value. Lists, maps and structs are JSON.
    pub(super) fn take(&self, leaves: &mut [Leaf], allowance: &Allowance) -> Result<Value, Fault> {
        if let Form::Leaf(meaning) = self.form {
            let Some(stored) = leaves[self.leaves.start].take()? else { return Ok(Value::Null) };
            if let Stored::Bytes(bytes) = stored {
                allowance.spend(bytes.len() as u64)?;
            }
            return meaning.value(stored);
        }
        let mut json = String::new();
        self.push_json(leaves, allowance, &mut json)?;
        allowance.spend(json.len() as u64)?;
        Ok(if json == "null" { Value::Null } else { Value::Json(json.into()) })
    }

    fn push_json(&self, leaves: &mut [Leaf], allowance: &Allowance, json: &mut String) -> Result<(), Fault> {
        allowance.check(json.len() as u64)?;
        if self.skip_null(leaves)? {
            json.push_str("null");
            return Ok(());
        }
        let [open, close] = match &self.form {
            Form::Leaf(_) => return self.take(leaves, allowance).map(|value| value.push_json(json)),
            Form::Struct(_) => ['{', '}'],
            Form::Map(entry) if entry.as_pair().is_some() => ['{', '}'],
            Form::List(_) | Form::Map(_) => ['[', ']'],
        };
        json.push(open);
        let start = json.len();
        let mut push_part = |name: Option<&str>, part: &Self, leaves: &mut [Leaf]| {
            if json.len() > start {
                json.push(',');
            }
            if let Some(name) = name {
                push_json_text(name, json);
                json.push(':');
            }
            part.push_json(leaves, allowance, json)
        };
        match &self.form {
            Form::Leaf(_) => {}
            Form::Struct(members) => {
                members.iter().try_for_each(|member| push_part(Some(&member.name), member, leaves))?;
            }
            Form::List(item) | Form::Map(item) => {
                let pair = item.as_pair().filter(|_| open == '{');
                self.for_each_item(leaves, |leaves| match pair {
                    Some([key, value]) => {
                        push_part(Some(&key.take(leaves, allowance)?.to_string()), value, leaves)
                    }
                    None => push_part(None, item, leaves),
                })?;
            }
        }
        json.push(close);
        Ok(())
    }

    /// The members of a struct of two.
    fn as_pair(&self) -> Option<&[Self; 2]> {
        if let Form::Struct(members) = &self.form { members.as_slice().try_into().ok() } else { None }
    }
}
