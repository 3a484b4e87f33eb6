namespace Backshift.Parsing;

/// <summary>What the name of a column says about time.</summary>
internal enum TimeName
{
    None,
    Date,
    Year,

    /// <summary>Time in no particular unit.</summary>
    Period,

    Quarter,
    Month,
    Week,
    Day,
    Hour,
    Minute,

    /// <summary>The number of the row, as R and pandas write it.</summary>
    RowNumber,
}

/// <summary>Knows the usual names of time columns.</summary>
internal static class TimeNames
{
    /// <summary>What the whole name says, whatever its case, spaces and signs.</summary>
    public static TimeName Of(ReadOnlySpan<char> name)
    {
        Span<char> letters = stackalloc char[16];
        int length = 0;
        foreach (char c in name)
        {
            if (char.IsLetterOrDigit(c))
            {
                if (length == letters.Length)
                {
                    return TimeName.None;
                }

                letters[length++] = char.ToLowerInvariant(c);
            }
        }

        return letters[..length] switch
        {
            "date"
            or "dates"
            or "datetime"
            or "timestamp"
            or "ds"
            or "datum"
            or "fecha"
            or "yyyymm"
            or "yyyymmdd"
            or "yearmonth"
            or "yearmon"
            or "epoch"
            or "日期"
            or "日付"
            or "дата" => TimeName.Date,
            "year"
            or "yr"
            or "yyyy"
            or "jahr"
            or "année"
            or "annee"
            or "año"
            or "ano"
            or "anno"
            or "jaar"
            or "年"
            or "год" => TimeName.Year,
            "t"
            or "time"
            or "period"
            or "timeperiod"
            or "zeit"
            or "uhrzeit"
            or "periode"
            or "période"
            or "periodo"
            or "período" => TimeName.Period,
            "quarter" or "qtr" or "quartal" or "trimestre" or "kwartaal" => TimeName.Quarter,
            "month" or "mon" or "mnth" or "monat" or "mois" or "mes" or "mês" or "mese" or "maand" or "月" =>
                TimeName.Month,
            "week" or "wk" or "woche" or "semaine" or "semana" => TimeName.Week,
            "day" or "tag" or "jour" or "día" or "dia" or "giorno" or "dag" or "日" => TimeName.Day,
            "hour" or "hr" or "stunde" or "heure" or "hora" => TimeName.Hour,
            "minute" => TimeName.Minute,
            "obs" or "observation" or "index" or "row" or "rownames" or "unnamed0" => TimeName.RowNumber,
            _ => name.IsEmpty ? TimeName.RowNumber : TimeName.None,
        };
    }

    /// <summary>What the name says, or else its last or first word, as in order_date or Week ending.</summary>
    public static TimeName Within(string name)
    {
        TimeName whole = Of(name);
        if (whole != TimeName.None)
        {
            return whole;
        }

        int last = name.Length - 1,
            first = 1;
        while (last > 0 && !StartsWord(name, last))
        {
            last--;
        }

        while (first < name.Length && !StartsWord(name, first))
        {
            first++;
        }

        TimeName part = Of(name.AsSpan(last)) is not TimeName.None and var end ? end : Of(name.AsSpan(0, first));
        return part == TimeName.RowNumber ? TimeName.None : part;
    }

    private static bool StartsWord(string name, int i) =>
        char.IsLetter(name[i]) && (!char.IsLetter(name[i - 1]) || (char.IsUpper(name[i]) && char.IsLower(name[i - 1])));
}
