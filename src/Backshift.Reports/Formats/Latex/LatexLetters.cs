using System.Text;

namespace Backshift.Reports;

/// <summary>What pdfLaTeX can set outside ASCII with no package, and what stands in for the rest.</summary>
internal static class LatexLetters
{
    /// <summary>The characters that LaTeX's default fonts have, or build with accents.</summary>
    private const string InDefaultFonts =
        "¡¢£¤¥¦§¨©ª¬®¯°±²³´µ¶·¸¹º¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖ×ØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõö÷øùúûüýÿĀā"
        + "ĂăĆćĈĉĊċČčĎďĒēĔĕĖėĚěĜĝĞğĠġĢģĤĥĨĩĪīĬĭİıĲĳĴĵĶķĹĺĻļĽľŁłŃńŅņŇňŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţŤťŨũŪūŬŭ"
        + "ŮůŰűŴŵŶŷŸŹźŻżŽžƒǄǅǆǇǈǉǊǋǌǍǎǏǐǑǒǓǔǢǣǦǧǨǩǰǴǵȘșȚțȲȳȷˆˇ˘˙˜˝฿ḂḃḍḞḟḠḡḥḰḱḷṃṅṇṛṣṭẎẏẐẑẞỲỳ‐‑‒–—―‖‘’“"
        + "”†‡•…‰‱※‽⁄⁎⁒₡₤₦₩₫€₱℃№℗℞℠™Ω℧℮←↑→↓␢␣◦◯♪⟨⟩ﬀﬁﬂﬃﬄﬅﬆ";

    /// <summary>Those that need the font encoding T1, which LaTeX has but does not start in.</summary>
    private const string InCorkFonts = "«»ÐÞðþĄąĐđĘęĮįŊŋŲųǪǫ˛‚„‹›";

    /// <summary>
    /// Pairs of a letter that no font has and the nearest one, which has fewer accents or looks alike.
    /// </summary>
    private const string NearestPairs =
        "ƠOơoƯUưuǕÜǖüǗÜǘüǙÜǚüǛÜǜüǞÄǟäǠĀǡāǬŌǭōǸNǹnǺÅǻåǼÆǽæǾØǿøȀAȁaȂAȃaȄEȅeȆEȇeȈIȉiȊIȋiȌOȍoȎOȏoȐRȑrȒR"
        + "ȓrȔUȕuȖUȗuȞHȟhȦAȧaȨEȩeȪÖȫöȬÕȭõȮOȯoȰŌȱōḀAḁaḄBḅbḆBḇbḈÇḉçḊDḋdḌDḎDḏdḐDḑdḒDḓdḔĒḕēḖĒḗēḘEḙeḚEḛeḜĔ"
        + "ḝĕḢHḣhḤHḦHḧhḨHḩhḪHḫhḬIḭiḮÏḯïḲKḳkḴKḵkḶLḸLḹḷḺLḻlḼLḽlḾMḿmṀMṁmṂMṄNṆNṈNṉnṊNṋnṌÕṍõṎÕṏõṐŌṑōṒŌṓōṔP"
        + "ṕpṖPṗpṘRṙrṚRṜRṝṛṞRṟrṠSṡsṢSṤŚṥśṦŠṧšṨSṩṣṪTṫtṬTṮTṯtṰTṱtṲUṳuṴUṵuṶUṷuṸŨṹũṺŪṻūṼVṽvṾVṿvẀWẁwẂWẃwẄW"
        + "ẅwẆWẇwẈWẉwẊXẋxẌXẍxẒZẓzẔZẕzẖhẗtẘwẙyẠAạaẢAảaẤÂấâẦÂầâẨÂẩâẪÂẫâẬÂậâẮĂắăẰĂằăẲĂẳăẴĂẵăẶĂặăẸEẹeẺEẻe"
        + "ẼEẽeẾÊếêỀÊềêỂÊểêỄÊễêỆÊệêỈIỉiỊIịiỌOọoỎOỏoỐÔốôỒÔồôỔÔổôỖÔỗôỘÔộôỚÓớóỜÒờòỞOởoỠÕỡõỢOợoỤUụuỦUủuỨÚ"
        + "ứúỪÙừùỬUửuỮŨữũỰUựuỴYỵyỶYỷyỸYỹyĦHħhĿLŀlŦTŧtſsƏEəeʻ‘ʼ’ΆΑΈΕΉΗΊΙΌΟΎΥΏΩΐιΪΙΫΥάαέεήηίιΰυϊιϋυόούυ"
        + "ώωΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΧXοo";

    /// <summary>Each is a character and its command in mathematics.</summary>
    private const string Mathematics =
        @"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi "
        + @"π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega ϑ\vartheta ϕ\phi ϵ\epsilon "
        + @"Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ∆\Delta ∑\Sigma −- "
        + @"≤\le ≥\ge ≠\ne ≈\approx ∞\infty √\surd ∂\partial ∈\in ∗\ast ⋅\cdot ↔\leftrightarrow ⇒\Rightarrow ′' "
        + "₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ₜ_t ⁰^0 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁻^- ⁺^+";

    /// <summary>Each is a small Cyrillic letter or a currency sign, and its spelling in Latin letters.</summary>
    private const string Spellings =
        "аa бb вv гg дd еe ёyo жzh зz иi йy кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ъ” ыy ь’ эe юyu яya "
        + "іi їyi єye ґg ўu ђdj јj љlj њnj ћc џdz ѓgj ќkj ѕdz ₹INR ₽RUB ₺TRY ₴UAH ₪ILS ₸KZT ₿BTC ₨Rs ￥JPY";

    /// <summary>Each is a combining accent and the sign of its command.</summary>
    private const string Accents =
        "\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030Ar \u030BH \u030Cv \u0323d \u0327c";

    private static readonly Dictionary<int, string> Commands = Read(Mathematics);
    private static readonly Dictionary<int, string> Latin = Read(Spellings);
    private static readonly Dictionary<int, string> AccentSigns = Read(Accents);
    private static readonly Dictionary<int, char> Nearest = NearestPairs
        .Chunk(2)
        .ToDictionary(pair => (int)pair[0], pair => pair[1]);

    public static bool IsInDefaultFonts(Rune letter) => letter.IsAscii || Holds(InDefaultFonts, letter);

    /// <summary>The command that puts a combining accent on a letter; null where there is none.</summary>
    public static string? AccentCommand(Rune accent) =>
        AccentSigns.TryGetValue(accent.Value, out string? sign) ? @"\" + sign : null;

    /// <summary>The code that stands in for a character under pdfLaTeX, and text that is at least as wide.</summary>
    public static (string Code, string Measure) StandIn(Rune letter)
    {
        if (IsInDefaultFonts(letter))
        {
            return (letter.ToString(), letter.ToString());
        }

        if (Holds(InCorkFonts, letter))
        {
            return ($@"{{\fontencoding{{T1}}\selectfont {letter}}}", Rune.IsLower(letter) ? "n" : "O");
        }

        if (Nearest.TryGetValue(letter.Value, out char nearest))
        {
            return StandIn(new Rune(nearest));
        }

        if (Commands.TryGetValue(letter.Value, out string? command))
        {
            return ($"${command}$", Rune.IsLower(letter) ? "w" : "W");
        }

        string text = Spelling(letter);
        return (text.StartsWith('[') ? $"{{{text}}}" : text, text);
    }

    private static bool Holds(string letters, Rune letter) =>
        letter.IsBmp && letters.Contains((char)letter.Value, StringComparison.Ordinal);

    private static Dictionary<int, string> Read(string entries) =>
        entries.Split(' ').ToDictionary(entry => (int)entry[0], entry => entry[1..]);

    /// <summary>A character that has no spelling is given by its code point, so that two names stay two.</summary>
    private static string Spelling(Rune letter)
    {
        if (!Latin.TryGetValue(Rune.ToLowerInvariant(letter).Value, out string? latin))
        {
            return Invariant($"[U+{letter.Value:X4}]");
        }

        return Rune.IsUpper(letter) ? char.ToUpperInvariant(latin[0]) + latin[1..] : latin;
    }
}
