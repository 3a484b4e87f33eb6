namespace Backshift.Parsing;

/// <summary>Knows the usual names of time columns.</summary>
internal static class TimeNames
{
    /// <summary>No known name has more letters and digits than this.</summary>
    private const int LongestName = 16;

    /// <summary>Whether the name is that of a time: neither unknown, nor that of a row's number.</summary>
    public static bool NamesTime(this TimeName name) => name is not (TimeName.None or TimeName.RowNumber);

    /// <summary>What the whole name says, whatever its case, spaces and signs.</summary>
    public static TimeName Of(ReadOnlySpan<char> name)
    {
        // R and pandas give the column of row numbers no name.
        if (name.IsEmpty)
        {
            return TimeName.RowNumber;
        }

        Span<char> letters = stackalloc char[LongestName];
        int length = 0;
        foreach (char c in name)
        {
            if (!char.IsLetterOrDigit(c))
            {
                continue;
            }

            if (length == LongestName)
            {
                return TimeName.None;
            }

            letters[length++] = char.ToLowerInvariant(c);
        }

        return Lookup(letters[..length]);
    }

    /// <summary>What the name says, or else its last or first word, as in order_date or Week ending.</summary>
    public static TimeName Within(string name)
    {
        TimeName whole = Of(name);
        if (whole != TimeName.None)
        {
            return whole;
        }

        TimeName word = Of(LastWord(name));
        if (word == TimeName.None)
        {
            word = Of(FirstWord(name));
        }

        // A price index numbers no rows.
        return word == TimeName.RowNumber ? TimeName.None : word;
    }

    private static TimeName Lookup(ReadOnlySpan<char> letters) =>
        letters switch
        {
            "date" or "dates" or "datetime" or "timestamp" or "ds" or "epoch" => TimeName.Date,
            "yyyymm" or "yyyymmdd" or "yearmonth" or "yearmon" => TimeName.Date,
            "yymmdd" or "yyyyddd" or "unix" or "unixtime" or "unixtimestamp" or "datehour" => TimeName.Date,
            "datum" or "fecha" or "dato" or "tarih" or "päivämäärä" or "дата" => TimeName.Date,
            "日期" or "日付" or "日時" or "年月" or "年月日" or "날짜" or "일자" => TimeName.Date,
            "year" or "yr" or "yyyy" or "yy" or "fy" => TimeName.Year,
            "år" or "vuosi" or "rok" or "yıl" or "年份" or "年度" or "연도" => TimeName.Year,
            "jahr" or "année" or "annee" or "año" or "ano" or "anno" or "jaar" or "年" or "год" => TimeName.Year,
            "t" or "time" or "period" or "timeperiod" => TimeName.Period,
            "zeit" or "uhrzeit" or "periode" or "période" or "periodo" or "período" => TimeName.Period,
            "tid" or "perioden" or "时间" or "時間" or "時刻" or "時点" or "시점" => TimeName.Period,
            "yyyyq" or "yearquarter" or "yearqtr" or "kvartal" or "季度" or "四半期" => TimeName.Quarter,
            "quarter" or "qtr" or "quartal" or "trimestre" or "kwartaal" => TimeName.Quarter,
            "month" or "mon" or "mnth" => TimeName.Month,
            "monat" or "mois" or "mes" or "mês" or "mese" or "maand" or "月" => TimeName.Month,
            "månad" or "måned" or "kuukausi" or "miesiąc" or "месяц" or "月份" => TimeName.Month,
            "yearweek" or "yyyyww" or "isoweek" or "epiweek" or "weeknumber" or "kalenderwoche" => TimeName.Week,
            "week" or "wk" or "woche" or "semaine" or "semana" => TimeName.Week,
            "day" or "tag" or "jour" or "día" or "dia" or "giorno" or "dag" or "日" => TimeName.Day,
            "hour" or "hr" or "stunde" or "heure" or "hora" or "時" => TimeName.Hour,
            "minute" => TimeName.Minute,
            "obs" or "observation" or "index" or "row" or "rownames" or "unnamed0" => TimeName.RowNumber,
            _ => TimeName.None,
        };

    public static ReadOnlySpan<char> LastWord(string name)
    {
        int start = name.Length - 1;
        while (start > 0 && !StartsWord(name, start))
        {
            start--;
        }

        return name.AsSpan(start);
    }

    private static ReadOnlySpan<char> FirstWord(string name)
    {
        int end = 1;
        while (end < name.Length && !StartsWord(name, end))
        {
            end++;
        }

        return name.AsSpan(0, end);
    }

    /// <summary>A word starts at a letter after any other character, and at the capital in orderDate.</summary>
    private static bool StartsWord(string name, int i)
    {
        char before = name[i - 1];
        bool turnsToCapital = char.IsUpper(name[i]) && char.IsLower(before);
        return char.IsLetter(name[i]) && (!char.IsLetter(before) || turnsToCapital);
    }
}
