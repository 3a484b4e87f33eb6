using Backshift.Data;
using Backshift.Files;

namespace Backshift.Tests.Files;

public sealed class DamagedTextTests
{
    private const int Trials = 5_000;

    /// <summary>Files of several layouts, which are then damaged.</summary>
    private static readonly string[] Originals =
    [
        "Title /  / date;y;note / 01.02.2020;1.234,5;\"a\" / 02.02.2020;7;b / 03.02.2020;(8);c / Total;9",
        "id,Year,Month,y / a,1999,12,1 / a,2000,Jan,2 / b,2000,2,3",
        "time y / 2020-03-08T01:00-05:00 1 / 2020-03-08T03:00-04:00 2",
        "\"\",t,y / 1,1949.083,5 / 2,1949.167,6 / 3,1949.25,7",
        "unique_id,ds,y / a,1/2/03,1 / a,1/3/03,2 / b,Jan-49,3",
        "date,hour,y / 99991231,23,1 / 43831,24,2 / 0001-W01,1,3",
        "y / 1,5 /  / 2",
    ];

    /// <summary>Text that means something to the reader, and the extremes of numbers and dates.</summary>
    private static readonly string[] Insertions =
    [
        ",",
        ";",
        "\t",
        " ",
        "\"",
        "\n",
        "\r",
        "-",
        "/",
        ":",
        ".",
        "0",
        "9",
        "99999999999",
        "1e308",
        "Q",
        "Z",
        "#",
        "NA",
        "id",
        "é",
        "9999-12-31 24:00",
        "0001-01-01T00:00+14:00",
    ];

    [Fact]
    public void Any_damage_to_a_file_gives_a_table_or_a_refusal()
    {
        var random = new Random(7);
        int readCount = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = Originals[trial % Originals.Length].Replace(" / ", "\n", StringComparison.Ordinal);
            for (int edits = random.Next(1, 5); edits > 0; edits--)
            {
                text = Edit(text, random);
            }

            Exception? error = Record.Exception(() => Read(text, trial));
            Assert.True(error is null or InputException, $"{text}\n{error}");
            readCount += error is null ? 1 : 0;
        }

        // Neither refusing everything nor accepting everything will do.
        Assert.InRange(readCount, Trials / 10, 9 * Trials / 10);
    }

    /// <summary>Replaces a few characters, or now and then many, with an insertion or with nothing.</summary>
    private static string Edit(string text, Random random)
    {
        int start = random.Next(text.Length + 1);
        string insertion = random.Next(3) > 0 ? Insertions[random.Next(Insertions.Length)] : "";
        int mostRemoved = random.Next(8) == 0 ? 40 : 3;
        int end = Math.Min(text.Length, start + random.Next(mostRemoved));
        return text[..start] + insertion + text[end..];
    }

    /// <summary>Reads whole or by series. The options that suit one original are given on half of its turns.</summary>
    private static object Read(string text, int trial)
    {
        int turn = trial % (2 * Originals.Length);
        var options = new ReadOptions
        {
            IdColumn = turn == 1 ? "id" : null,
            Wide = turn == 3,
            Aggregation = trial % 5 == 0 ? Aggregation.Sum(CalendarUnit.Month) : null,
        };
        return trial % 3 == 0 ? Text.Each(Text.AsFile(text), options) : Text.Read(text, options).Time.ToString();
    }
}
