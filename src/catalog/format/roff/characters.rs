//! The characters and strings that roff knows by name.

/// Each name, and then its character.
const SPECIAL: &str = "aq ' dq \" lq “ rq ” oq ‘ cq ’ Bq „ bq ‚ Fo « Fc » fo ‹ fc › ga ` aa ´ \
    em — en – hy - mi - pl + eq = mu × di ÷ +- ± <= ≤ >= ≥ != ≠ == ≡ ~~ ≈ ap ∼ no ¬ ** * \
    rs \\ sl / ba | or | bv | br | ul _ ru _ ti ~ a~ ~ ha ^ a^ ^ at @ sh # Do $ \
    lB [ rB ] lC { rC } la ⟨ ra ⟩ -> → <- ← <> ↔ ua ↑ da ↓ rA ⇒ lA ⇐ \
    bu • ci ○ sq □ pc · de ° fm ′ sd ″ dg † dd ‡ sc § ps ¶ co © rg ® tm ™ \
    ct ¢ Eu € eu € Po £ Ye ¥ mc µ *m μ *p π if ∞ 12 ½ 14 ¼ 34 ¾ r! ¡ r? ¿ \
    ss ß ae æ AE Æ oe œ OE Œ /o ø /O Ø oa å oA Å ,c ç ,C Ç ~n ñ ~N Ñ ~a ã ~o õ \
    :a ä :e ë :i ï :o ö :u ü :A Ä :O Ö :U Ü 'a á 'e é 'i í 'o ó 'u ú 'E É \
    `a à `e è `i ì `o ò `u ù ^a â ^e ê ^i î ^o ô ^u û";

/// What `\[name]` shows. A name that is not known shows nothing, as with a formatter.
pub(super) fn special(name: &str) -> String {
    let of_number = |digits, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    let numbered = match (name.strip_prefix('u'), name.strip_prefix("char")) {
        (Some(digits), _) if digits.len() >= 4 => {
            digits.split('_').map(|it| of_number(it, 16)).collect()
        }
        (_, Some(digits)) => of_number(digits, 10).map(String::from),
        _ => None,
    };
    let (names, characters) = (
        SPECIAL.split(' ').step_by(2),
        SPECIAL.split(' ').skip(1).step_by(2),
    );
    let named = || {
        names
            .zip(characters)
            .find(|it| it.0 == name)
            .map(|it| it.1.to_owned())
    };
    numbered.or_else(named).unwrap_or_default()
}

/// What `\*[name]` shows in a page that does not define it.
pub(super) fn predefined(name: &str) -> &'static str {
    match name {
        "lq" | "Lq" => "“",
        "rq" | "Rq" => "”",
        "q" => "\"",
        "Aq" => "'",
        "Lt" => "<",
        "Gt" => ">",
        "Le" => "≤",
        "Ge" => "≥",
        "Ne" => "≠",
        "Pm" => "±",
        "Am" => "&",
        "Ba" => "|",
        "R" => "®",
        "Tm" => "(Tm)",
        _ => "",
    }
}
