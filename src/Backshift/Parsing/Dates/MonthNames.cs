using System.Globalization;
using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>
/// The months in more languages than <see cref="DateWords"/> knows. So many short words start one of them that they
/// count only in a column that is full of them.
/// </summary>
internal static partial class MonthNames
{
    private const int ShortestAbbreviation = 3;

    /// <summary>
    /// In Polish, Czech, Russian, Ukrainian, Turkish, Finnish, Hungarian, Romanian and Greek, with the genitives that
    /// follow a day.
    /// </summary>
    private static readonly string[][] Further = Array.ConvertAll(
        [
            "styczeń stycznia leden ledna январь января січень "
                + "січня ocak tammikuuta január ianuarie ιανουάριος ιανουαρίου",
            "luty lutego únor února февраль февраля лютий "
                + "лютого şubat helmikuuta február februarie φεβρουάριος φεβρουαρίου",
            "marzec marca březen března марта березень березня " + "mart maaliskuuta március martie μάρτιος μαρτίου",
            "kwiecień kwietnia duben dubna апрель апреля квітень "
                + "квітня nisan huhtikuuta április aprilie απρίλιος απριλίου",
            "maja květen května май мая травень " + "травня mayıs toukokuuta május μάιος μαΐου",
            "czerwiec czerwca červen června čvn июнь июня червень "
                + "червня haziran kesäkuuta június iunie ιούνιος ιουνίου",
            "lipiec lipca červenec července čvc июль июля липень "
                + "липня temmuz heinäkuuta július iulie ιούλιος ιουλίου",
            "sierpień sierpnia srpen srpna августа серпень " + "серпня ağustos elokuuta augusztus αύγουστος αυγούστου",
            "wrzesień września září сентябрь сентября вересень вересня "
                + "eylül syyskuuta szeptember septembrie σεπτέμβριος σεπτεμβρίου",
            "października říjen října октябрь октября жовтень жовтня "
                + "ekim lokakuuta október octombrie οκτώβριος οκτωβρίου",
            "listopada listopadu ноябрь ноября листопада " + "kasım marraskuuta noiembrie νοέμβριος νοεμβρίου",
            "grudzień grudnia prosinec prosince декабрь декабря грудень "
                + "грудня aralık joulukuuta decembrie δεκέμβριος δεκεμβρίου",
        ],
        (string names) => names.Split(' ')
    );

    /// <summary>The month, from 1 to 12, that a word or its start names; else 0.</summary>
    public static int InAnyLanguage(ReadOnlySpan<char> word)
    {
        int usual = DateWords.Month(word);
        if (usual > 0 || word.Length < ShortestAbbreviation)
        {
            return usual;
        }

        for (int month = 1; month <= Further.Length; month++)
        {
            foreach (string name in Further[month - 1])
            {
                if (name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
                {
                    return month;
                }
            }
        }

        return 0;
    }

    public static string English(int month, bool inFull = false) =>
        inFull
            ? DateTimeFormatInfo.InvariantInfo.GetMonthName(month)
            : DateTimeFormatInfo.InvariantInfo.GetAbbreviatedMonthName(month);

    /// <summary>The text with each name of a month in English.</summary>
    public static string Translate(string text, bool inFull) =>
        Word()
            .Replace(text, word =>
                InAnyLanguage(word.ValueSpan) is > 0 and int month ? English(month, inFull) : word.Value
            );

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();
}
