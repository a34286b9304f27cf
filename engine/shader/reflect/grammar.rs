//! The operands of every instruction. Written by `scripts/spirv-grammar` from Khronos' grammar of
//! SPIR-V 1.6 revision 4; do not edit.

use super::decode::Operand::{self, *};

/// An enumeration whose values are checked.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    ImageOperands,
    LoopControl,
    MemoryAccess,
    AddressingModel,
    MemoryModel,
    ExecutionMode,
    StorageClass,
    Dim,
    ImageFormat,
    Decoration,
    BuiltIn,
    Capability,
    TensorAddressingOperands,
    TensorOperands,
}

pub(super) fn is_type(opcode: u16) -> bool {
    matches!(opcode, 19..=39 | 322 | 327 | 4163 | 4190 | 4417 | 4456 | 4472 | 5076 | 5281 | 5288 | 5313 | 5341 | 5358 | 5370..=5371 | 6086 | 6090)
}

/// Modes, extensions, debug information, decorations and constants.
pub(super) fn is_declaration(opcode: u16) -> bool {
    matches!(opcode, 2..=8 | 10..=12 | 14..=17 | 41..=46 | 48..=52 | 71..=75 | 317 | 330..=332 | 4433 | 4461..=4462 | 5632..=5633 | 6091..=6092 | 6248..=6253)
}

#[rustfmt::skip]
pub(super) fn operands(opcode: u16) -> Option<&'static [Operand]> {
    Some(match opcode {
        0 | 56 | 218..=219 | 252..=253 | 255 | 317 | 4186 | 4416 | 4448..=4449 | 5335..=5336 |
            5364..=5365 | 5380 => &[],
        1 | 41..=42 | 46 | 48..=49 | 55 | 299 | 303 | 4183 | 5372 | 5377 | 5381 | 5819 =>
            &[ResultType, ResultId],
        2 | 4 | 10 | 330 => &[Text],
        3 => &[Word, Word, Optional, Id, Optional, Text],
        5 | 6248 => &[Id, Text],
        6 => &[Id, Word, Text],
        7 | 11 | 31 | 5103..=5104 => &[ResultId, Text],
        8 => &[Id, Word, Word],
        12 | 4433 => &[ResultType, ResultId, Id, Word, Repeat, Id],
        14 => &[One(Kind::AddressingModel), One(Kind::MemoryModel)],
        15 => &[Word, Id, Text, Repeat, Id],
        16 | 331 => &[Id, One(Kind::ExecutionMode)],
        17 => &[One(Kind::Capability)],
        19..=20 | 26 | 34..=37 | 73 | 248 | 322 | 327 | 4472 | 5281 | 5313 | 5341 => &[ResultId],
        21 => &[ResultId, Word, Word],
        22 => &[ResultId, Word, Optional, Word],
        23..=24 => &[ResultId, Id, Word],
        25 => &[ResultId, Id, One(Kind::Dim), Word, Word, Word, Word, One(Kind::ImageFormat),
            Optional, Word],
        27 | 29 | 5076 => &[ResultId, Id],
        28 | 5288 | 5370 => &[ResultId, Id, Id],
        30 => &[ResultId, Repeat, Id],
        32 => &[ResultId, One(Kind::StorageClass), Id],
        33 => &[ResultId, Id, Repeat, Id],
        38 | 6086 => &[ResultId, Word],
        39 => &[Id, One(Kind::StorageClass)],
        43 | 50 => &[ResultType, ResultId, Number],
        44 | 51 | 80 | 6096 | 6254 => &[ResultType, ResultId, Repeat, Id],
        45 | 323 => &[ResultType, ResultId, Word, Word, Word],
        52 => &[ResultType, ResultId, Operation],
        54 => &[ResultType, ResultId, Word, Id],
        57 | 65..=66 | 4184 | 5373..=5375 | 5378..=5379 | 5384 => &[ResultType, ResultId, Id,
            Repeat, Id],
        59 => &[ResultType, ResultId, One(Kind::StorageClass), Optional, Id],
        60 | 78 | 169 | 202..=203 | 227 | 232..=233 | 263 | 283..=284 | 304 | 318 | 337 | 341 |
            345..=348 | 365..=366 | 4427 | 4480..=4481 | 5012 | 5074 | 5361 | 5572..=5573 =>
            &[ResultType, ResultId, Id, Id, Id],
        61 => &[ResultType, ResultId, Id, Optional, Mask(Kind::MemoryAccess)],
        62 | 6221 => &[Id, Id, Optional, Mask(Kind::MemoryAccess)],
        63 => &[Id, Id, Optional, Mask(Kind::MemoryAccess), Optional, Mask(Kind::MemoryAccess)],
        64 => &[Id, Id, Id, Optional, Mask(Kind::MemoryAccess), Optional, Mask(Kind::MemoryAccess)],
        67 | 70 | 4419..=4420 | 5369 => &[ResultType, ResultId, Id, Id, Repeat, Id],
        68 => &[ResultType, ResultId, Id, Word],
        69 | 83..=84 | 100..=102 | 104 | 106..=107 | 109..=122 | 124 | 126..=127 | 154..=160 | 168 |
            200 | 204..=205 | 207..=215 | 282 | 300 | 316 | 321 | 324 | 328 | 333 | 400 |
            4421..=4422 | 4428..=4430 | 4447 | 4460..=4463 | 4477 | 4497 | 4540..=4541 | 5056 | 5078
            | 5090 | 5110..=5111 | 5252..=5255 | 5257..=5258 | 5265 | 5267..=5278 | 5293 | 5296 |
            5307..=5308 | 5320 | 5322..=5333 | 5346..=5352 | 5362 | 5390..=5396 | 5432..=5437 | 5575
            | 5585..=5586 | 5818 | 6016..=6017 | 6026 | 6029..=6030 | 6116..=6117 | 6145 | 6426 |
            6529..=6531 => &[ResultType, ResultId, Id],
        71 | 332 | 5632 => &[Id, One(Kind::Decoration)],
        72 | 5633 => &[Id, Word, One(Kind::Decoration)],
        74 => &[Id, Repeat, Id],
        75 => &[Id, Repeat, Id, Word],
        77 | 86 | 103 | 105 | 128..=152 | 161..=167 | 170..=191 | 194..=199 | 261..=262 | 334..=336
            | 338..=340 | 343..=344 | 401..=403 | 4166 | 4432 | 4479 | 4542 | 5011 | 5101 | 5334 |
            5340 | 5345 | 5376 | 5427..=5431 | 5438..=5439 | 5571 | 5574 | 5577 | 5587..=5598 | 5631
            | 6018..=6025 | 6027..=6028 | 6031..=6032 | 6244 => &[ResultType, ResultId, Id, Id],
        79 | 82 => &[ResultType, ResultId, Id, Id, Repeat, Word],
        81 => &[ResultType, ResultId, Id, Repeat, Word],
        87 | 91 | 95 | 98 | 305 | 309 | 313 | 320 => &[ResultType, ResultId, Id, Id, Optional,
            Mask(Kind::ImageOperands)],
        88 | 92 | 306 | 310 => &[ResultType, ResultId, Id, Id, Mask(Kind::ImageOperands)],
        89 | 93 | 96..=97 | 307 | 311 | 314..=315 => &[ResultType, ResultId, Id, Id, Id, Optional,
            Mask(Kind::ImageOperands)],
        90 | 94 | 308 | 312 => &[ResultType, ResultId, Id, Id, Id, Mask(Kind::ImageOperands)],
        99 => &[Id, Id, Id, Optional, Mask(Kind::ImageOperands)],
        123 => &[ResultType, ResultId, Id, One(Kind::StorageClass)],
        201 | 229 | 234..=242 | 274..=275 | 278..=279 | 291 | 295..=296 | 326 | 5580 | 5614..=5615 |
            6035 | 6242 => &[ResultType, ResultId, Id, Id, Id, Id],
        220..=221 | 249 | 254 | 297..=298 | 4474 | 4476 | 5075 | 5259 | 5318 | 5630 | 5820 => &[Id],
        224 | 260 | 302 | 319 | 329 | 5291 | 5578 | 6142..=6143 => &[Id, Id, Id],
        225 | 301 | 4446 | 4475 | 5264 | 5266 | 5280 | 5295 | 5299 | 5309 | 5314 | 5319 | 5321 |
            5344 | 5576 => &[Id, Id],
        228 | 280..=281 | 5304 => &[Id, Id, Id, Id],
        230..=231 | 259 | 276..=277 => &[ResultType, ResultId, Id, Id, Id, Id, Id, Id],
        245 => &[ResultType, ResultId, Repeat, Id, Id],
        246 => &[Id, Id, Mask(Kind::LoopControl)],
        247 | 256..=257 => &[Id, Word],
        250 => &[Id, Id, Id, Repeat, Word],
        251 => &[Id, Id, Repeat, Case, Id],
        264..=271 | 342 | 5000..=5007 | 5366 | 6401..=6408 => &[ResultType, ResultId, Id, Word, Id],
        285..=286 | 293..=294 | 325 | 4482..=4483 | 4500..=4503 | 5300..=5301 | 5382 =>
            &[ResultType, ResultId, Id, Id, Id, Id, Id],
        287..=288 | 5581 => &[Id, Id, Id, Id, Id],
        292 => &[ResultType, ResultId, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Repeat, Id],
        349..=364 => &[ResultType, ResultId, Id, Word, Id, Optional, Id],
        4160 => &[ResultType, ResultId, Id, Optional, Id],
        4161..=4162 => &[ResultType, ResultId, Optional, Id],
        4163 => &[ResultId, Id, Optional, Id, Optional, Id],
        4164 => &[ResultType, ResultId, Id, Id, Optional, Mask(Kind::TensorOperands)],
        4165 => &[Id, Id, Id, Optional, Mask(Kind::TensorOperands)],
        4181 => &[ResultType, ResultId, Word],
        4182 => &[Id, Text, Repeat, Id],
        4185 => &[Id, Id, Repeat, Id],
        4190 => &[ResultId, Word, Repeat, Id],
        4417 => &[ResultId, One(Kind::StorageClass)],
        4418 => &[ResultType, ResultId, One(Kind::StorageClass), Optional, Id, Optional, Id],
        4423..=4424 => &[ResultType, ResultId, Id, Id, Id, Repeat, Id],
        4425 => &[ResultType, ResultId, Id, Id, Word],
        4426 => &[Id, Id, Optional, Id, Optional, Id, Optional, Id],
        4431 => &[ResultType, ResultId, Id, Id, Id, Optional, Id],
        4434 => &[ResultType, ResultId, Id, Id, Id, Id, Id, Id, Id, Optional,
            Mask(Kind::MemoryAccess), Optional, Mask(Kind::MemoryAccess)],
        4445 | 5337 => &[Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id],
        4450..=4452 => &[ResultType, ResultId, Id, Id, Optional, Word],
        4453..=4455 | 4459 => &[ResultType, ResultId, Id, Id, Id, Optional, Word],
        4456 => &[ResultId, Id, Id, Id, Id, Id],
        4457 => &[ResultType, ResultId, Id, Id, Optional, Id, Optional, Mask(Kind::MemoryAccess)],
        4458 => &[Id, Id, Id, Optional, Id, Optional, Mask(Kind::MemoryAccess)],
        4473 | 5306 => &[Id, Id, Id, Id, Id, Id, Id, Id],
        5249 => &[Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id],
        5250 | 5256 | 5261 | 5317 => &[Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id],
        5251 | 5305 => &[Id, Id, Id, Id, Id, Id, Id],
        5260 | 5262 | 5316 | 5338..=5339 => &[Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id],
        5263 => &[Id, Id, Id, Id, Id, Id],
        5279 | 5315 => &[Id, Optional, Id, Optional, Id],
        5283 => &[ResultType, ResultId, Id, Id, Id, Id, Optional, Mask(Kind::ImageOperands)],
        5289 => &[ResultType, ResultId, Id, Id, Id, Id, Id, Id, Id, Id, Id, Optional, Id, Optional,
            Word],
        5290 => &[Id, Id, Id, Id, Id, Id, Optional, Id],
        5292 => &[ResultType, ResultId, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Optional,
            Id, Optional, Word],
        5294 => &[Id, Id, Id, Optional, Id],
        5302 => &[ResultType, ResultId, Id, Id, Optional, Mask(Kind::MemoryAccess)],
        5303 => &[Id, Id, Id, Optional, Mask(Kind::MemoryAccess)],
        5310 => &[Id, Id, Optional, Id, Optional, Id],
        5311 => &[Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Optional, Id, Optional, Id],
        5312 => &[Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Id, Optional, Id, Optional, Id],
        5358 => &[ResultId, Id, Id, Id, Id],
        5359 => &[ResultType, ResultId, Id, Id, Id, Optional, Mask(Kind::MemoryAccess)],
        5360 => &[Id, Id, Id, Id, Optional, Mask(Kind::MemoryAccess)],
        5367 => &[ResultType, ResultId, Id, Id, Id, Mask(Kind::MemoryAccess),
            Mask(Kind::TensorAddressingOperands)],
        5368 => &[Id, Id, Id, Mask(Kind::MemoryAccess), Mask(Kind::TensorAddressingOperands)],
        5371 => &[ResultId, Id, Id, Repeat, Id],
        5397 => &[Word],
        5398 | 6237 => &[ResultType, ResultId, Id, Id, Id, Id, Optional, Word],
        5887 => &[Repeat, Word],
        6090..=6092 => &[Repeat, Id],
        6231..=6233 | 6235 => &[Id, Id, Id, Id, Id, Id, Id, Id, Id, Id],
        6234 => &[Id, Id, Id, Id, Id, Id, Id, Id, Id],
        6249 => &[Id, Word, Id, Text, Repeat, Id],
        6250 => &[Id, One(Kind::Capability)],
        6251 => &[ResultType, ResultId, Word, Repeat, Word],
        6252 => &[ResultType, ResultId, Word, Word, Word, Word],
        6253 => &[ResultType, ResultId, Repeat, One(Kind::Capability)],
        6428 => &[ResultType, ResultId, Id, Word, Id, Id],
        6429 => &[Id, Id, Word, Id],
        _ => return None,
    })
}

/// What follows one value, or one bit, of an enumeration.
#[rustfmt::skip]
pub(super) fn parameters(kind: Kind, value: u32) -> Option<&'static [Operand]> {
    Some(match kind {
        Kind::ImageOperands => match value {
            0 | 1024 | 2048 | 4096 | 8192 | 16384 => &[],
            1..=2 | 8 | 16 | 32 | 64 | 128 | 256 | 512 | 65536 => &[Id],
            4 => &[Id, Id],
            _ => return None,
        },
        Kind::LoopControl => match value {
            0..=2 | 4 | 8388608 => &[],
            8 | 16 | 32 | 64 | 128 | 256 | 65536 | 131072 | 262144 | 524288 | 1048576 | 2097152 |
                4194304 | 16777216 | 33554432 => &[Word],
            _ => return None,
        },
        Kind::MemoryAccess => match value {
            0..=1 | 4 | 32 => &[],
            2 => &[Word],
            8 | 16 | 65536 | 131072 => &[Id],
            _ => return None,
        },
        Kind::AddressingModel => match value {
            0..=2 | 5348 => &[],
            _ => return None,
        },
        Kind::MemoryModel => match value {
            0..=3 => &[],
            _ => return None,
        },
        Kind::ExecutionMode => match value {
            0 | 26 | 30 | 35..=36 | 4459..=4463 | 5270 | 5618 | 5620..=5623 | 5894 | 5896 | 5903 |
                6154 | 6160 | 6417 | 6461 | 6463 => &[Word],
            1..=12 | 14..=16 | 19..=25 | 27..=29 | 31 | 33..=34 | 4169..=4171 | 4421 | 4446 | 4489 |
                5017 | 5027 | 5069 | 5079..=5084 | 5088..=5089 | 5269 | 5289..=5290 | 5298 |
                5366..=5371 | 5427 | 5895 | 6023 => &[],
            17..=18 | 4490 | 5893 => &[Word, Word, Word],
            37 | 5070..=5071 | 5073 | 6462 => &[Id],
            38..=39 | 5072 | 5077 => &[Id, Id, Id],
            5102 | 6028 => &[Id, Id],
            _ => return None,
        },
        Kind::StorageClass => match value {
            0..=12 | 4172 | 4491 | 5068 | 5328..=5329 | 5338..=5339 | 5342..=5343 | 5349 | 5385 |
                5402 | 5411 | 5605 | 5936..=5937 => &[],
            _ => return None,
        },
        Kind::Dim => match value {
            0..=6 | 4173 => &[],
            _ => return None,
        },
        Kind::ImageFormat => match value {
            0..=41 => &[],
            _ => return None,
        },
        Kind::Decoration => match value {
            0 | 2..=5 | 8..=10 | 13..=26 | 28 | 42 | 4216 | 4469..=4470 | 4487..=4488 | 4499 | 4999
                | 5078 | 5099 | 5105 | 5248 | 5250 | 5252 | 5271..=5273 | 5285 | 5300 | 5355..=5356
                | 5386 | 5389 | 5398..=5401 | 5602 | 5608 | 5624 | 5626..=5627 | 5825 | 5830..=5831
                | 5833 | 5885 | 5899 | 5901 | 5905 | 5907 | 6085 | 6087 | 6140 | 6151 | 6175..=6176
                | 6183 => &[],
            1 | 6..=7 | 29..=40 | 43..=45 | 5256 | 5599 | 5625 | 5628 | 5827..=5829 | 5832 | 5836 |
                5883..=5884 | 5900 | 5902 | 5917..=5919 | 5921 | 5944 | 6170 | 6172 | 6177..=6182 |
                6190..=6191 => &[Word],
            11 => &[One(Kind::BuiltIn)],
            27 | 46..=47 | 5019..=5020 | 5091 | 5098 | 5100 | 5634 | 5914..=5915 | 6247 => &[Id],
            41 => &[Text, Word],
            5607 | 5635..=5636 | 5826 => &[Text],
            5822..=5823 | 5909 | 6080 | 6442..=6443 => &[Word, Word],
            5834 => &[Text, Text],
            5835 => &[Repeat, Word],
            6173 => &[Word, Word, Word],
            6188 => &[Word, Text],
            _ => return None,
        },
        Kind::BuiltIn => match value {
            0..=1 | 3..=20 | 22..=34 | 36..=43 | 4160..=4164 | 4416..=4420 | 4424..=4426 | 4432 |
                4438 | 4440 | 4444 | 4492..=4494 | 4992..=4998 | 5014 | 5021 | 5073 | 5253 |
                5257..=5258 | 5261..=5262 | 5264 | 5274..=5281 | 5286..=5287 | 5292..=5296 | 5299 |
                5319..=5327 | 5330..=5335 | 5337 | 5344 | 5351..=5352 | 5359..=5361 | 5374..=5377 |
                5396 | 5405..=5406 | 5420..=5421 | 5436 | 6021 => &[],
            _ => return None,
        },
        Kind::Capability => match value {
            0..=15 | 17..=25 | 27..=71 | 4165..=4168 | 4174..=4176 | 4191 | 4201 | 4212..=4213 |
                4422..=4423 | 4427..=4431 | 4433..=4437 | 4439 | 4441..=4442 | 4445 | 4447..=4450 |
                4464..=4468 | 4471..=4473 | 4478..=4479 | 4484..=4486 | 4495..=4496 | 4498 |
                5008..=5010 | 5013 | 5015..=5016 | 5055 | 5067 | 5087 | 5112 | 5114 | 5116..=5118 |
                5249 | 5251 | 5254..=5255 | 5259..=5260 | 5265..=5266 | 5282..=5284 | 5288 | 5291 |
                5297 | 5301..=5312 | 5336 | 5340..=5341 | 5345..=5347 | 5350 | 5353 | 5357 | 5363 |
                5372..=5373 | 5378..=5381 | 5383 | 5388 | 5390..=5391 | 5394 | 5404 | 5409 | 5414 |
                5418..=5419 | 5426 | 5430..=5435 | 5437 | 5439 | 5568..=5570 | 5579 | 5582..=5584 |
                5603..=5604 | 5606 | 5612..=5613 | 5616..=5617 | 5619 | 5629 | 5696..=5698 | 5817 |
                5821 | 5824 | 5837 | 5844..=5845 | 5886 | 5888 | 5892 | 5897..=5898 | 5904 | 5906 |
                5908 | 5910 | 5916 | 5920 | 5922 | 5935 | 5939 | 5943 | 5945 | 5948 | 6016..=6020 |
                6022 | 6024..=6026 | 6029..=6030 | 6033..=6034 | 6089 | 6094..=6095 | 6114..=6115 |
                6141 | 6144 | 6150 | 6161..=6162 | 6169 | 6171 | 6174 | 6187 | 6189 | 6220 |
                6228..=6230 | 6236 | 6241 | 6243 | 6245..=6246 | 6400 | 6425 | 6427 | 6441 | 6460 |
                6528 => &[],
            _ => return None,
        },
        Kind::TensorAddressingOperands => match value {
            0 => &[],
            1..=2 => &[Id],
            _ => return None,
        },
        Kind::TensorOperands => match value {
            0..=1 | 16 => &[],
            2 | 4 | 8 => &[Id],
            _ => return None,
        },
    })
}
