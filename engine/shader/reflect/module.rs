//! A checked module, with its names, decorations and entry points indexed.

use std::ops::Deref;

use foldhash::HashMap;

use super::decode::{Instruction, Stream};
use super::spec::{decoration, op};
use super::structure::{self, Functions};
use crate::base::{Result, ensure};

/// An id, or one member of the struct that has it.
type Target = (u32, Option<u32>);

pub(super) struct EntryPoint {
    pub model: u32,
    pub function: u32,
    pub name: String,
    /// The variables that it lists, each once.
    pub interface: Vec<u32>,
}

pub(super) struct Module<'a> {
    stream: Stream<'a>,
    pub functions: Functions,
    pub entry_points: Vec<EntryPoint>,
    /// The index of the instruction that gives each name.
    names: HashMap<Target, usize>,
    /// The first parameter of each decoration, or 0.
    decorations: HashMap<(Target, u32), u32>,
    /// The member of a struct that is a built-in, by struct and built-in.
    built_in_members: HashMap<(u32, u32), u32>,
}

impl<'a> Module<'a> {
    pub fn new(words: &'a [u32]) -> Result<Self> {
        let stream = Stream::new(words)?;
        let mut module = Self {
            functions: structure::check(&stream)?,
            stream: Stream::default(),
            entry_points: Vec::new(),
            names: HashMap::default(),
            decorations: HashMap::default(),
            built_in_members: HashMap::default(),
        };
        for (index, it) in stream.instructions.iter().enumerate() {
            let (whole, member): (Target, Target) =
                ((it.word(0), None), (it.word(0), Some(it.word(1))));
            match it.opcode {
                op::ENTRY_POINT => module.entry_points.push(entry_point(&stream, it)?),
                op::NAME => _ = module.names.insert(whole, index),
                op::MEMBER_NAME => _ = module.names.insert(member, index),
                op::DECORATE => module.decorate(whole, it.word(1), it.word(2)),
                op::MEMBER_DECORATE => module.decorate(member, it.word(2), it.word(3)),
                op::GROUP_DECORATE | op::GROUP_MEMBER_DECORATE => module.apply_group(it)?,
                _ => {}
            }
        }
        module.stream = stream;
        Ok(module)
    }

    /// The name of an id or of one of its members; empty if it has none.
    pub fn name(&self, id: u32, member: Option<u32>) -> String {
        let start: usize = if member.is_some() { 2 } else { 1 };
        let index: Option<&usize> = self.names.get(&(id, member));
        index.map_or_else(String::new, |&index| self.instructions[index].text(start))
    }

    /// The name of a struct's member, or its number if it has none.
    pub fn member_name(&self, id: u32, member: u32) -> String {
        let name: String = self.name(id, Some(member));
        if name.is_empty() {
            member.to_string()
        } else {
            name
        }
    }

    pub fn decoration(&self, id: u32, kind: u32) -> Option<u32> {
        self.decorations.get(&((id, None), kind)).copied()
    }

    pub fn member_decoration(&self, id: u32, member: u32, kind: u32) -> Option<u32> {
        self.decorations.get(&((id, Some(member)), kind)).copied()
    }

    pub fn built_in_member(&self, id: u32, built_in: u32) -> Option<u32> {
        self.built_in_members.get(&(id, built_in)).copied()
    }

    fn decorate(&mut self, target: Target, kind: u32, value: u32) {
        self.decorations.insert((target, kind), value);
        if let ((id, Some(member)), decoration::BUILT_IN) = (target, kind) {
            self.built_in_members.insert((id, value), member);
        }
    }

    fn apply_group(&mut self, instruction: &Instruction) -> Result<()> {
        const MAX_DECORATIONS: usize = 1 << 20;
        let group: Vec<(u32, u32)> = (0..=decoration::OFFSET)
            .chain([decoration::PER_VERTEX])
            .filter_map(|kind| Some((kind, self.decoration(instruction.word(0), kind)?)))
            .collect();
        let step: usize = if instruction.opcode == op::GROUP_DECORATE {
            1
        } else {
            2
        };
        for target in instruction.operands[1..].chunks(step) {
            for &(kind, value) in &group {
                self.decorate((target[0], target.get(1).copied()), kind, value);
            }
            ensure!(
                self.decorations.len() <= MAX_DECORATIONS,
                TooLarge,
                "the shader's decoration groups expand to more than {MAX_DECORATIONS} decorations"
            );
        }
        Ok(())
    }
}

impl<'a> Deref for Module<'a> {
    type Target = Stream<'a>;

    fn deref(&self) -> &Stream<'a> {
        &self.stream
    }
}

fn entry_point(stream: &Stream, instruction: &Instruction) -> Result<EntryPoint> {
    let mut interface: Vec<u32> = stream.uses(instruction)[1..].to_vec();
    let is_variable = |id: u32| stream.is(id, op::VARIABLE) || stream.is(id, op::UNTYPED_VARIABLE);
    if let Some(id) = interface.iter().find(|&&id| !is_variable(id)) {
        return Err(instruction.broken(format_args!("lists %{id}, which is no variable")));
    }
    // Before SPIR-V 1.4 a variable may be listed twice.
    interface.sort_unstable();
    interface.dedup();
    Ok(EntryPoint {
        model: instruction.word(0),
        function: instruction.word(1),
        name: instruction.text(2),
        interface,
    })
}
