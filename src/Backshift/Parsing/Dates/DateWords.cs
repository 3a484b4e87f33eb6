namespace Backshift.Parsing;

/// <summary>The names of the months, and the words of a date that say nothing.</summary>
internal static class DateWords
{
    /// <summary>Any start of a month's name that has this many letters stands for it.</summary>
    private const int ShortestAbbreviation = 3;

    /// <summary>
    /// In English, German, French, Spanish, Italian, Portuguese, Dutch and the Scandinavian languages.
    /// </summary>
    private static readonly string[][] MonthNames =
    [
        ["january", "januar", "jänner", "janvier", "enero", "gennaio", "janeiro", "januari"],
        ["february", "februar", "février", "fevrier", "febrero", "febbraio", "fevereiro", "februari"],
        ["march", "märz", "mrz", "maerz", "mars", "marzo", "março", "maart", "mrt", "marts"],
        ["april", "avril", "abril", "aprile"],
        ["may", "mai", "mayo", "maggio", "maio", "mei", "maj"],
        ["june", "juni", "juin", "junio", "giugno", "junho"],
        ["july", "juli", "juillet", "julio", "luglio", "julho"],
        ["august", "août", "aout", "agosto", "augustus", "augusti"],
        ["september", "septembre", "septiembre", "settembre", "setembro"],
        ["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
        ["november", "novembre", "noviembre", "novembro"],
        ["december", "dezember", "décembre", "decembre", "diciembre", "dicembre", "dezembro", "desember"],
    ];

    /// <summary>Ordinal endings, joining words, the units of Chinese, Japanese and Korean, and weekdays.</summary>
    private static readonly string[] Fillers = (
        "st nd rd th er º of de 年 月 月份 月末 日 년 월 일 "
        + "mon tue tues wed thu thur thurs fri sat sun "
        + "monday tuesday wednesday thursday friday saturday sunday"
    ).Split(' ');

    /// <summary>The month, from 1 to 12, that a word names; else 0.</summary>
    public static int Month(ReadOnlySpan<char> word)
    {
        // "jui" starts both juin and juillet.
        if (word.Length < ShortestAbbreviation || word.Equals("jui", StringComparison.OrdinalIgnoreCase))
        {
            return 0;
        }

        for (int month = 1; month <= MonthNames.Length; month++)
        {
            foreach (string name in MonthNames[month - 1])
            {
                if (name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
                {
                    return month;
                }
            }
        }

        return 0;
    }

    public static bool IsFiller(ReadOnlySpan<char> word) => Words.IsAmong(word, Fillers);
}
