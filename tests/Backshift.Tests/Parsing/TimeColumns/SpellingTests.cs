using System.Text;
using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Files;

namespace Backshift.Tests.Parsing;

/// <summary>Times as publishers write them. Each file gives one table, whether its rows run forwards or back.</summary>
public sealed class SpellingTests
{
    private const string Hours = "hourly, 2021-05-13 22:00 to 2021-05-14 00:00";
    private const string Days = "daily, 2019-04-29 to 2019-05-01";
    private const string Months = "monthly, 2018-11 to 2019-01";
    private const string Quarters = "quarterly, 2018-Q3 to 2019-Q1";

    [Theory]
    [InlineData(
        "MTU",
        "13.05.2021 22:00 - 13.05.2021 23:00|13.05.2021 23:00 - 14.05.2021 00:00|"
            + "14.05.2021 00:00 - 14.05.2021 01:00 (CET/CEST)",
        Hours
    )]
    [InlineData("x", "2021-05-13 22:00-23:00|2021-05-13 23:00-24:00|2021-05-14 00:00-01:00", Hours)]
    [InlineData("x", "2021-05-03/2021-05-09|2021-05-10/2021-05-16", "weekly, 2021-05-03 to 2021-05-10")]
    [InlineData("x", "/Date(1556488800000+0200)/|/Date(1556575200000+0200)/|/Date(1556661600000+0200)/", Days)]
    [InlineData("x", "2021-05-13T22|2021-05-13T23|2021-05-14T00", Hours)]
    [InlineData("x", "2021-05-13 10-PM|2021-05-13 11-PM|2021-05-14 12-AM", Hours)]
    [InlineData("x", "20210513:2200|20210513:2300|20210514:0000", Hours)]
    [InlineData("x", "20210513T220000|20210513T230000|20210514T000000", Hours)]
    [InlineData("x", "13MAY2021:22:00:00|13MAY2021:23:00:00|14MAY2021:00:00:00", Hours)]
    [InlineData("x", "13.5.2021 22.00|13.5.2021 23.00|14.5.2021 0.00", Hours)]
    [InlineData("x", "22:00 13/05/2021|23:00 13/05/2021|00:00 14/05/2021", Hours)]
    [InlineData("x", "Thu May 13 22:00:00 2021|Thu May 13 23:00:00 2021|Fri May 14 00:00:00 2021", Hours)]
    [InlineData("x", "May 13, 2021 at 10:00 PM|May 13, 2021 at 11:00 PM|May 14, 2021 at 12:00 AM", Hours)]
    [InlineData("x", "2021年5月13日(木) 22時|2021年5月13日(木) 23時|2021年5月14日(金) 0時", Hours)]
    [InlineData("x", "2021-05-13 22:00 CST|2021-05-13 23:00 CST|2021-05-14 00:00 CST", Hours)]
    [InlineData("x", "2021-05-13 22:00 Asia/Tokyo|2021-05-13 23:00 Asia/Tokyo|2021-05-14 00:00 Asia/Tokyo", Hours)]
    [InlineData(
        "x",
        "2021-11-07 01:00 CDT|2021-11-07 01:00 CST|2021-11-07 02:00 CST",
        "hourly, 2021-11-07 00:00-06:00 to 2021-11-07 02:00-06:00"
    )]
    [InlineData(
        "x",
        "2021-05-13 22:00:00 +0000 UTC|Fri May 14 2021 01:00:00 GMT+0200 (Central European Summer Time)",
        "hourly, 2021-05-14 00:00+02:00 to 2021-05-14 01:00+02:00"
    )]
    [InlineData("unix", "1556496000|1556582400|1556668800", Days)]
    [InlineData("open_time", "1556496000000000|1556582400000000|1556668800000000", Days)]
    [InlineData("time", "1556496000000000000|1556582400000000000|1556668800000000000", Days)]
    [InlineData("date", "190429|190430|190501", Days)]
    [InlineData("date", "2019119|2019120|2019121", Days)]
    [InlineData("x", "2019M04D29|2019M04D30|2019M05D01", Days)]
    [InlineData("x", "H31.4.29|H31.4.30|R1.5.1", Days)]
    [InlineData("x", "平成31年4月29日|平成３１年４月３０日|令和元年5月1日", Days)]
    [InlineData("x", "108/04/29|108/04/30|108/05/01", Days)]
    [InlineData("x", "29 kwietnia 2019 r.|30 kwietnia 2019 r.|1 maja 2019 r.", Days)]
    [InlineData("x", "lundi 29 avril 2019|mardi 30 avril 2019|mercredi 1er mai 2019", Days)]
    [InlineData("x", "Mo, 29.04.2019|Di, 30.04.2019|Mi, 01.05.2019", Days)]
    [InlineData("x", "28/02/2567|29/02/2567|01/03/2567", "daily, 2024-02-28 to 2024-03-01")]
    [InlineData("月份", "2018年11月份|2018年12月份|2019年01月份", Months)]
    [InlineData("x", "民國107年11月|民國107年12月|民國108年1月", Months)]
    [InlineData("x", "ноябрь 2018|декабрь 2018|январь 2019", Months)]
    [InlineData("x", "2018MM11|2018MM12|2019MM01", Months)]
    [InlineData("x", "2018 Nov|2018 Dec (r)|2019 Jan*", Months)]
    [InlineData("Monat", "11.2018|12.2018|01.2019", Months)]
    [InlineData("Month", "18-Nov|18-Dec|19-Jan", Months)]
    [InlineData("yyyyq", "20183|20184|20191", Quarters)]
    [InlineData("x", "Q3 FY2018|Q4 FY2018|Q1 FY2019", Quarters)]
    [InlineData("x", "3QFY18|4QFY18|1QFY19", Quarters)]
    [InlineData("x", "2018/19 Q3|2018/19 Q4|2019/20 Q1", Quarters)]
    [InlineData("x", "2018-III|2018-IV|2019-I", Quarters)]
    [InlineData("x", "2018K3|2018K4|2019K1", Quarters)]
    [InlineData("x", "2018KW03|2018KW04|2019KW01", Quarters)]
    [InlineData("x", "2018年第三季度|2018年第4季度|2019年1-3月期", Quarters)]
    [InlineData("x", "2018년 3분기|2018년 4분기|2019년 1분기", Quarters)]
    [InlineData("x", "2017年度|2018年度|2019年度", "yearly, 2017 to 2019")]
    [InlineData("x", "2017JJ00|2018JJ00|2019JJ00", "yearly, 2017 to 2019")]
    [InlineData("year_week", "2019-01|2019-02|2019-03", "weekly, 2018-12-31 to 2019-01-14")]
    [InlineData("week", "201452|201453|201501", "weekly, 2014-12-21 to 2015-01-04")]
    [InlineData("year;week", "2015;51|2015;52|2016;1", "weekly, 2015-12-20 to 2016-01-03")]
    [InlineData("YEAR;DOY", "2019;119|2019;120|2019;121", Days)]
    [InlineData("D;M;Year", "29;4;2019|30;4;2019|1;5;2019", Days)]
    [InlineData("YY;MM;DD;hh", "2021;05;13;22|2021;05;13;23|2021;05;14;00", Hours)]
    [InlineData("Date;Time", "20210513;2200|20210513;2300|20210514;0000", Hours)]
    [InlineData("Date;Hours", "13-05-2021;22 - 23|13-05-2021;23 - 00|14-05-2021;00 - 01", Hours)]
    [InlineData("Date;Hour Ending", "05/13/2021;22:00|05/13/2021;23:00|05/13/2021;24:00", Hours)]
    [InlineData("Date;Hour", "2021-05-13;10 PM|2021-05-13;11 PM|2021-05-14;12 AM", Hours)]
    [InlineData(
        "Date;Settlement Period",
        "2021-05-13;47|2021-05-13;48|2021-05-14;1",
        "every 30 minutes, 2021-05-13 23:00 to 2021-05-14 00:00"
    )]
    [InlineData(
        "Date;Hour;Interval",
        "2021-05-13;24;3|2021-05-13;24;4|2021-05-14;1;1",
        "every 15 minutes, 2021-05-13 23:45 to 2021-05-14 00:15"
    )]
    [InlineData("Fiscal Year;Month", "2018;Nov|2018;Dec|2018;Jan", "monthly, 2017-11 to 2018-01")]
    [InlineData("Year;Month", "2018/19;Nov|2018/19;Dec|2018/19;Jan", Months)]
    [InlineData("x", "Dec 20 - Dec 26, 2020|Dec 27 - Jan 2, 2021", "weekly, 2020-12-20 to 2020-12-27")]
    [InlineData("x", "Nov-Jan 2019|Dec-Feb 2019|2019 Jan-Mar", Months)]
    [InlineData("x", "2018.3/4|2018.4/4|2019.1/4", Quarters)]
    [InlineData("x", "3º trimestre 2018|4º trimestre 2018|1º trimestre 2019", Quarters)]
    [InlineData("month", "1811|1812|1901", Months)]
    [InlineData("month", "112018|122018|012019", Months)]
    [InlineData("年月", "10711|10712|10801", Months)]
    [InlineData("日期", "1080429|1080430|1080501", Days)]
    [InlineData("Date;Time", "20210513;220000|20210513;230000|20210514;000000", Hours)]
    [InlineData("Year;Month;Week", "2019;1;2|2019;1;3|2019;1;4", "weekly, 2019-01-07 to 2019-01-21")]
    [InlineData("Water Year;Month;Day", "2019;12;30|2019;12;31|2019;1;1", "daily, 2018-12-30 to 2019-01-01")]
    public void Times_are_read_in_either_order_of_rows(string header, string times, string expected)
    {
        string[] rows = [.. times.Split('|').Select((time, i) => Invariant($"{time};{i + 0.5}"))];

        Table table = Read(header, rows);
        Table reversed = Read(header, rows.Reverse());

        Assert.Equal(expected, table.Time.ToString());
        Assert.Equal(rows.Select((_, i) => i + 0.5), Text.Only(table));
        Assert.Equal(Text.Describe(table), Text.Describe(reversed));
    }

    [Theory]
    [InlineData("gbk", "时间")]
    [InlineData("shift_jis", "x")]
    [InlineData("big5", "x")]
    [InlineData("euc-jp", "x")]
    public void An_East_Asian_code_page_is_known_by_its_dates(string name, string header)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name)!;
        byte[] bytes = encoding.GetBytes($"{header},金\n2019年1月,3\n2018年12月,2\n2018年11月,1\n");

        Table table = TableFile.Read(new MemoryStream(bytes));

        Assert.Equal(Months, table.Time.ToString());
        Assert.Equal([1, 2, 3], table["金"]);
    }

    [Theory]
    [InlineData("date", "010519|300419|290419", "ddMMyy", Days)]
    [InlineData("x", "2019 P01|2018 P12|2018 P11", "yyyy 'P'MM", Months)]
    [InlineData("Reporting period", "p1 of 19|p4 of 18|p3 of 18", "'p'q 'of' yy", Quarters)]
    [InlineData("x", "2019#03|2019#02|2019#01", "yyyy#ww", "weekly, 2018-12-31 to 2019-01-14")]
    [InlineData("x", "01/19|12/18|11/18", "MM/yy", Months)]
    [InlineData("x", "CY2019|CY2018|CY2017", "'CY'yyyy", "yearly, 2017 to 2019")]
    [InlineData("x", "Januar+2019|Dezember+2018|November+2018", "MMMM+yyyy", Months)]
    [InlineData("date", "Jan 03|Jan 02|Jan 01", "MMM yy", "yearly, 2001-01 to 2003-01")]
    [InlineData("x", "2021-05-14@00|2021-05-13@23|2021-05-13@22", "yyyy-MM-dd@HH", Hours)]
    public void Times_that_are_not_read_are_refused_with_options_that_work(
        string header,
        string times,
        string pattern,
        string expected
    )
    {
        string[] rows = [.. times.Split('|').Select((time, i) => Invariant($"{time};{2.5 - i}"))];

        Text.Refused(() => Read(header, rows), "--time-format", "--time none");
        Table patterned = Read(header, rows, new() { TimeFormat = pattern });
        Table counted = Read(header, rows, new() { TimeColumn = "none" });

        Assert.Equal(expected, patterned.Time.ToString());
        Assert.Equal([0.5, 1.5, 2.5], Text.Only(patterned));
        Assert.Equal([2.5, 1.5, 0.5], counted["y"]);
    }

    [Theory]
    [InlineData("Term", "Fall 2020|Spring 2020|Fall 2019")]
    [InlineData("Week", "Week 52|Week 51|Week 50")]
    [InlineData("Date", "Mar 05, 2022 (Feb)|Feb 04, 2022 (Jan)|Jan 07, 2022 (Dec)")]
    [InlineData("Period", "2010 to 2014|2005 to 2009|2000 to 2004")]
    public void A_pattern_is_not_offered_where_none_can_fit(string header, string times)
    {
        string[] rows = [.. times.Split('|').Select(time => time + ";1.5")];
        foreach (
            ReadOptions options in new ReadOptions[]
            {
                new(),
                new() { TimeColumn = header },
            }
        )
        {
            InputException error = Assert.Throws<InputException>(() => Read(header, rows, options));
            Assert.DoesNotContain(error.Advice, advice => advice.Setting == Setting.TimeFormat);
        }
    }

    [Theory]
    [InlineData("YYYY-MM-DD", "has no year")]
    [InlineData("yyyy-mm-dd", "has a day but no month")]
    [InlineData("yyyy-MM-dd hh:mm", "no tt")]
    [InlineData("dd.MM.yyyy", "'2019-04-29'")]
    public void A_pattern_that_cannot_serve_is_refused(string pattern, string cause) =>
        Text.Refused(() => Read("date", ["2019-04-29;1"], new() { TimeFormat = pattern }), "--time-format", cause);

    [Fact]
    public void A_file_of_future_values_takes_the_pattern_only_if_it_fits()
    {
        var options = new ReadOptions { TimeFormat = "ddMMyy", Lenient = true };

        Assert.Equal(Days, Read("date", ["290419;1", "300419;1", "010519;1"], options).Time.ToString());
        Assert.Equal(Days, Read("date", ["2019-04-29;1", "2019-04-30;1", "2019-05-01;1"], options).Time.ToString());
    }

    [Theory]
    [InlineData("INV-2019-001|INV-2019-002|INV-2019-003")]
    [InlineData("Mazda RX4|Merc 240D|Fiat X1-9")]
    [InlineData("123-45-6789|234-56-7890|345-67-8901")]
    [InlineData("10.0.0.1|10.0.0.2|10.0.0.3")]
    public void Names_with_digits_are_not_taken_for_times(string names) =>
        Assert.True(Read("x", names.Split('|').Select(name => name + ";1.5")).Time.IsImplied);

    [Fact]
    public void Unix_times_on_a_schedule_need_no_name_and_other_large_numbers_are_not_times()
    {
        Table candles = Text.Read(Text.Lines(12, t => $"{1_620_943_200_000 - (t * 60_000L)},{t * t}.5"));
        Table people = Text.Read("x,y\n" + Text.Lines(12, t => $"{1_300_000_000 + (t * 7_001_000) + (t * t)},1"));

        Assert.Equal("every minute, 2021-05-13 21:49+00:00 to 2021-05-13 22:00+00:00", candles.Time.ToString());
        Assert.True(people.Time.IsImplied);
    }

    [Fact]
    public void A_file_with_no_names_has_the_parts_of_its_dates_in_order()
    {
        Table table = Text.Read(Text.Lines(40, t => $"{new DateTime(2020, 12, 1).AddDays(t):yyyy M d} {t * t}.5"));

        Assert.Equal("daily, 2020-12-01 to 2021-01-09", table.Time.ToString());
    }

    [Fact]
    public void Damaged_times_give_a_table_or_our_own_error()
    {
        string[] seeds =
        [
            "13.05.2021 22:00 - 13.05.2021 23:00",
            "0001-01-01T00",
            "99991231T235959Z",
            "Thu May 13 22:00:00 CST 2021",
            "令和元年5月1日(水) 9時",
            "108/04/29",
            "29/02/2567",
            "Q3 FY2018/19",
            "2018年第三季度",
            "2014-W53",
            "9999-12-31;25",
            "0001-01-01;24;1",
            "2021-10-31;50",
            "2018/19;Dec",
            "190429",
            "1556496000000",
            "18-Nov",
        ];
        string[] headers = ["date", "week", "x", "date;hour;interval", "date;settlement period", "year;month"];
        string?[] patterns = [null, null, null, "yyyy-MM-dd'T", "yyMMdd", "yy-MMM%", @"yyyy-\Www\", "yyyy q zzz"];
        var random = new Random(5);
        string Damage(string text)
        {
            const string Pieces = "0123456789012345 -/.:TQW年元()*Z+";
            int place = random.Next(text.Length);
            return text.Remove(place, random.Next(2)).Insert(place, Pieces.Substring(random.Next(Pieces.Length), 1));
        }

        int tables = 0;
        for (int trial = 0; trial < 600; trial++)
        {
            string seed = seeds[random.Next(seeds.Length)];
            string[] fitting = Array.FindAll(headers, header => header.Split(';').Length == seed.Split(';').Length);
            string[] rows =
            [
                .. Enumerable.Range(0, random.Next(1, 4)).Select(i => (i == 1 ? seed : Damage(seed)) + ";<1"),
            ];
            var options = new ReadOptions
            {
                TimeFormat = patterns[random.Next(patterns.Length)],
                Aggregation = random.Next(4) == 0 ? Aggregation.Sum(CalendarUnit.Year) : null,
            };

            Exception? error = Record.Exception(() => Read(fitting[random.Next(fitting.Length)], rows, options));

            Assert.True(error is null or InputException, $"{string.Join('|', rows)}: {error}");
            tables += error is null ? 1 : 0;
        }

        Assert.InRange(tables, 15, 585);
    }

    private static Table Read(string header, IEnumerable<string> rows, ReadOptions? options = null) =>
        Text.Read($"{header};y\n{string.Join('\n', rows)}", options);
}
