//! Checks that instructions stand where they may: in functions, in blocks, or before both.

use std::ops::Range;

use foldhash::HashMap;

use super::decode::{Instruction, Stream, broken};
use super::grammar;
use super::spec::{op, storage};
use crate::base::names::quoted;
use crate::base::{Result, ensure};

/// The instructions of each function, by its id.
pub(super) type Functions = HashMap<u32, Range<usize>>;

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Declarations,
    Parameters,
    Block,
    AfterBlock,
    AfterFunction,
}

pub(super) fn check(stream: &Stream) -> Result<Functions> {
    let mut functions = Functions::default();
    let mut section = Section::Declarations;
    let mut start: usize = 0;
    for (index, instruction) in stream.instructions.iter().enumerate() {
        section =
            advance(section, instruction).ok_or_else(|| instruction.broken("is out of place"))?;
        check_references(stream, instruction)?;
        if instruction.opcode == op::FUNCTION {
            start = index;
        } else if instruction.opcode == op::FUNCTION_END {
            check_function(stream, &stream.instructions[start..=index])?;
            functions.insert(stream.instructions[start].result, start..index);
        }
    }
    if section != Section::AfterFunction {
        return Err(broken("it is cut off before the end of a function"));
    }
    if stream.all(op::MEMORY_MODEL).count() != 1 || stream.all(op::CAPABILITY).count() == 0 {
        return Err(broken("it needs one memory model and a capability"));
    }
    Ok(functions)
}

fn advance(section: Section, instruction: &Instruction) -> Option<Section> {
    use Section::*;
    let declares = |opcode: u16| grammar::is_type(opcode) || grammar::is_declaration(opcode);
    match (instruction.opcode, section) {
        (op::LINE | op::NO_LINE | op::EXT_INST | op::EXT_INST_WITH_FORWARD_REFS, _)
        | (op::NOP | op::UNDEF, Declarations | Block)
        | (op::FUNCTION_PARAMETER, Parameters) => Some(section),
        (op::FUNCTION, Declarations | AfterFunction) => Some(Parameters),
        (op::LABEL, Parameters | AfterBlock) => Some(Block),
        (op::FUNCTION_END, AfterBlock) => Some(AfterFunction),
        (op::FUNCTION | op::FUNCTION_PARAMETER | op::LABEL | op::FUNCTION_END, _) => None,
        (op::VARIABLE | op::UNTYPED_VARIABLE, _) => {
            let is_local: bool = instruction.word(2) == storage::FUNCTION;
            (section == if is_local { Block } else { Declarations }).then_some(section)
        }
        (opcode, Declarations) => declares(opcode).then_some(Declarations),
        (opcode, Block) if op::ends_block(opcode) => Some(AfterBlock),
        (opcode, Block) => (!declares(opcode)).then_some(Block),
        _ => None,
    }
}

/// Checks the operands that must name one kind of thing.
fn check_references(stream: &Stream, instruction: &Instruction) -> Result<()> {
    let type_of = |id: u32| stream.definition(stream.definition(id)?.result_type);
    // What a value points at. An untyped pointer may point at anything.
    let points_at = |pointer: u32, pointee: u32| {
        type_of(pointer).is_some_and(|it| match it.opcode {
            op::TYPE_POINTER => it.word(2) == pointee,
            opcode => opcode == op::TYPE_UNTYPED_POINTER,
        })
    };
    let word = |index: usize| instruction.word(index);
    let (holds, fault): (bool, &str) = match instruction.opcode {
        op::ENTRY_POINT => (stream.is(word(1), op::FUNCTION), "names no function"),
        op::FUNCTION_CALL => (
            stream.definition(word(2)).is_some_and(|callee| {
                callee.opcode == op::FUNCTION
                    && (stream.definition(callee.word(3)))
                        .is_some_and(|it| it.operands.len() + 1 == instruction.operands.len())
            }),
            "calls no function with that many parameters",
        ),
        op::VARIABLE => (
            (stream.definition(word(0)))
                .is_some_and(|it| it.opcode == op::TYPE_POINTER && it.word(1) == word(2)),
            "is a variable whose type is no pointer to its storage class",
        ),
        op::LOAD => (
            points_at(word(2), word(0)),
            "loads from no pointer to its type",
        ),
        op::STORE => (
            type_of(word(1)).is_some_and(|it| points_at(word(0), it.result)),
            "stores through no pointer to its value's type",
        ),
        op::MEMBER_NAME | op::MEMBER_DECORATE => (
            stream.definition(word(0)).is_some_and(|it| {
                it.opcode == op::TYPE_STRUCT && (word(1) as usize) < it.operands.len() - 1
            }),
            "names no member of a struct",
        ),
        op::EXT_INST => (
            stream.is(word(2), op::EXT_INST_IMPORT),
            "names no instruction set",
        ),
        op::EXT_INST_IMPORT => {
            let set: String = instruction.text(1);
            ensure!(
                set == "GLSL.std.450" || set.starts_with("NonSemantic.") || set.starts_with("SPV_"),
                UnsupportedShader,
                "Vulkan does not have the instruction set {}; compile for Vulkan",
                quoted(&set)
            );
            return Ok(());
        }
        _ => return Ok(()),
    };
    holds.then_some(()).ok_or_else(|| instruction.broken(fault))
}

/// Checks that a function fits its type and branches only to its own blocks.
fn check_function(stream: &Stream, body: &[Instruction]) -> Result<()> {
    let (first, last): (&Instruction, &Instruction) = (&body[0], &body[body.len() - 1]);
    let parameters = body.iter().filter(|it| it.opcode == op::FUNCTION_PARAMETER);
    let signature = [first]
        .into_iter()
        .chain(parameters)
        .map(|it| &it.result_type);
    if !(stream.definition(first.word(3)))
        .is_some_and(|it| it.opcode == op::TYPE_FUNCTION && it.operands[1..].iter().eq(signature))
    {
        return Err(first.broken("is a function that does not fit its type"));
    }
    let is_own_block = |id: &u32| {
        (stream.definition(*id))
            .is_some_and(|it| it.opcode == op::LABEL && (first.at..last.at).contains(&it.at))
    };
    for instruction in body {
        let targets: &[u32] = match instruction.opcode {
            op::BRANCH | op::LOOP_MERGE | op::SELECTION_MERGE => stream.uses(instruction),
            op::BRANCH_CONDITIONAL | op::SWITCH => &stream.uses(instruction)[1..],
            _ => continue,
        };
        if !targets.iter().all(is_own_block) {
            return Err(instruction.broken("branches to no block of its function"));
        }
    }
    Ok(())
}
