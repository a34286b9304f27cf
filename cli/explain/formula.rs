//! A blend as arithmetic, in the notation of shaders.

use scumble::{Advanced, Blend, Channels, Equation, Factor, LogicOp, Op};

/// The assignments that one attachment's blend makes.
pub fn lines(blend: Blend, logic_op: Option<LogicOp>) -> Vec<String> {
    let swizzle = |channels: Channels| channels.to_string().to_ascii_lowercase();
    let mut lines: Vec<String> = Vec::new();
    let mode: Option<Advanced> = blend.advanced_mode().filter(|_| blend.is_enabled());
    for (part, equation) in [(Channels::RGB, blend.color()), (Channels::A, blend.alpha())] {
        let own: String = swizzle(part & blend.write());
        let value: String = match logic_op {
            _ if own.is_empty() => continue,
            Some(op) => bitwise(op)
                .replace('S', &format!("src.{own}"))
                .replace('D', &format!("dst.{own}")),
            None if !blend.is_enabled() => format!("src.{own}"),
            None if mode.is_some() && part == Channels::RGB => format!(
                "f(s, d).{own} * src.a * dst.a + src.{own} * (1 - dst.a) + dst.{own} * (1 - src.a)"
            ),
            None => arithmetic(equation, &own),
        };
        lines.push(format!("{own} = {value}"));
    }
    if blend.write() != Channels::RGBA {
        let kept: String = swizzle(!blend.write());
        lines.push(format!("{kept} = dst.{kept} (not written)"));
    }
    if let Some(mode) = mode.filter(|_| blend.write().intersects(Channels::RGB)) {
        lines.push(format!("f(s, d) = {}", mixture(mode)));
        lines.push("s = src.rgb / src.a, d = dst.rgb / dst.a".to_owned());
    }
    lines
}

fn arithmetic(equation: Equation, own: &str) -> String {
    let term = |operand: &str, factor: Factor| match weight(factor, own).as_str() {
        "0" => "0".to_owned(),
        "1" => format!("{operand}.{own}"),
        weight => format!("{operand}.{own} * {weight}"),
    };
    let (src, dst): (String, String) = (term("src", equation.src), term("dst", equation.dst));
    match equation.op {
        Op::Min => format!("min(src.{own}, dst.{own})"),
        Op::Max => format!("max(src.{own}, dst.{own})"),
        Op::Add | Op::Subtract if equation.dst == Factor::Zero => src,
        Op::Add | Op::ReverseSubtract if equation.src == Factor::Zero => dst,
        Op::Add => format!("{src} + {dst}"),
        Op::Subtract => format!("{src} - {dst}"),
        Op::ReverseSubtract => format!("{dst} - {src}"),
    }
}

fn weight(factor: Factor, own: &str) -> String {
    use Factor::*;

    let inverse = |factor: Factor| format!("(1 - {})", weight(factor, own));
    match factor {
        Zero => "0".to_owned(),
        One => "1".to_owned(),
        SrcColor => format!("src.{own}"),
        DstColor => format!("dst.{own}"),
        ConstantColor => format!("constant.{own}"),
        Src1Color => format!("src1.{own}"),
        SrcAlpha => weight(SrcColor, "a"),
        DstAlpha => weight(DstColor, "a"),
        ConstantAlpha => weight(ConstantColor, "a"),
        Src1Alpha => weight(Src1Color, "a"),
        OneMinusSrcColor => inverse(SrcColor),
        OneMinusDstColor => inverse(DstColor),
        OneMinusConstantColor => inverse(ConstantColor),
        OneMinusSrc1Color => inverse(Src1Color),
        OneMinusSrcAlpha => inverse(SrcAlpha),
        OneMinusDstAlpha => inverse(DstAlpha),
        OneMinusConstantAlpha => inverse(ConstantAlpha),
        OneMinusSrc1Alpha => inverse(Src1Alpha),
        SrcAlphaSaturate if own == "a" => weight(One, own),
        SrcAlphaSaturate => "min(src.a, 1 - dst.a)".to_owned(),
    }
}

fn bitwise(op: LogicOp) -> &'static str {
    match op {
        LogicOp::Clear => "0",
        LogicOp::And => "S & D",
        LogicOp::AndReverse => "S & ~D",
        LogicOp::Copy => "S",
        LogicOp::AndInverted => "~S & D",
        LogicOp::NoOp => "D",
        LogicOp::Xor => "S ^ D",
        LogicOp::Or => "S | D",
        LogicOp::Nor => "~(S | D)",
        LogicOp::Equivalent => "~(S ^ D)",
        LogicOp::Invert => "~D",
        LogicOp::OrReverse => "S | ~D",
        LogicOp::CopyInverted => "~S",
        LogicOp::OrInverted => "~S | D",
        LogicOp::Nand => "~(S & D)",
        LogicOp::Set => "~0",
    }
}

fn mixture(mode: Advanced) -> &'static str {
    match mode {
        Advanced::Multiply => "s * d",
        Advanced::Screen => "s + d - s * d",
        Advanced::Overlay => "d <= 0.5 ? 2 * s * d : 1 - 2 * (1 - s) * (1 - d)",
        Advanced::Darken => "min(s, d)",
        Advanced::Lighten => "max(s, d)",
        Advanced::ColorDodge => "d <= 0 ? 0 : min(1, d / (1 - s))",
        Advanced::ColorBurn => "d >= 1 ? 1 : 1 - min(1, (1 - d) / s)",
        Advanced::HardLight => "s <= 0.5 ? 2 * s * d : 1 - 2 * (1 - s) * (1 - d)",
        Advanced::SoftLight => {
            "d + (2 * s - 1) * (s <= 0.5 ? d * (1 - d) : d <= 0.25 ? d * ((16 * d - 12) * d + 3) : sqrt(d) - d)"
        }
        Advanced::Difference => "abs(d - s)",
        Advanced::Exclusion => "s + d - 2 * s * d",
        Advanced::Hue => "the hue of s, with the saturation and luminosity of d",
        Advanced::Saturation => "the saturation of s, with the hue and luminosity of d",
        Advanced::Color => "the hue and saturation of s, with the luminosity of d",
        Advanced::Luminosity => "the luminosity of s, with the hue and saturation of d",
        _ => "as VK_EXT_blend_operation_advanced defines it",
    }
}
