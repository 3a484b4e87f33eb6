using System.Globalization;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using Parquet.Serialization;

namespace Backshift.Tests.Files;

public sealed class ParquetOutputTests : IDisposable
{
    private readonly DataFolder folder = new();
    private readonly string output;

    public ParquetOutputTests()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 48)
            .Select(i => $"{(i < 24 ? "a" : "b")},x,{2020 + (i % 24 / 12)}-{(i % 12) + 1:00},{i * i % 11}\n");
        folder.Add("part.csv", "shop,kind,month,y\nbad,x,2020-01,1\n" + string.Concat(rows));
        output = folder.Beside("out.parquet");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("arima", "--order", "1,0,0")]
    [InlineData("arima", "--order", "1,0,0", "--horizon", "2", "--level", "50,99.5")]
    [InlineData("arima", "--order", "1,0,0", "--table", "tests")]
    [InlineData("backtest", "--using", "regress", "--origins", "2", "--horizon", "1")]
    public async Task Parquet_has_the_cells_of_CSV_and_an_empty_shard_has_its_schema(params string[] given)
    {
        string[] command = [given[0], folder.Path, "y", "--id", "shop,kind", .. given[1..]];
        string[] csv = Tool.Run([.. command, "--format", "csv"]).Output.TrimEnd().Split('\n');
        string[] header = csv[0].Split(',');

        Assert.Equal(3, Tool.Run([.. command, "--output", output]).Status);
        (string[] schema, IList<Dictionary<string, object>> rows) = await ReadAsync(output);

        string Spell(object? cell) =>
            cell is bool flag ? (flag ? "true" : "false") : Convert.ToString(cell, CultureInfo.InvariantCulture)!;
        IEnumerable<string> lines = rows.Select(row =>
            string.Join(',', header.Select(name => Spell(row.GetValueOrDefault(name))))
        );
        Assert.Equal(csv[1..].Select(line => line.Replace("\"", "", StringComparison.Ordinal)), lines);

        Assert.Equal(0, Tool.Run([.. command, "--output", output, "--shard", "1/1000"]).Status);
        (string[] emptySchema, IList<Dictionary<string, object>> none) = await ReadAsync(output);
        Assert.Empty(none);
        Assert.Equal(schema, emptySchema);
    }

    [Theory]
    [InlineData("2024-Q2", "2024-04-01 00:00", null)]
    [InlineData("2024-03", "2024-03-01 00:00", null)]
    [InlineData("2024-03-31 02:30+02:00", "2024-03-31 02:30", "2024-03-31 00:30")]
    [InlineData("2024-03-31 02:30:00.5000000", "2024-03-31 02:30", null)]
    [InlineData("1984", null, null)]
    public void A_label_gives_the_start_of_its_period(string label, string? local, string? universal)
    {
        static string? Spell(long? ticks) =>
            ticks is null ? null : new DateTime(ticks.Value).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

        Moment? start = LabelledTime.Of(label).Start;

        Assert.Equal((local, universal), (Spell(start?.Local), Spell(start?.Universal)));
    }

    [Fact]
    public async Task Row_groups_are_written_as_they_fill_with_typed_times_and_exact_ids()
    {
        const int Horizon = 1000;
        var series = new Series([1, 3, 2, 5, 4], TimeIndex.Every(TimeSpan.FromHours(1), new DateTime(2024, 1, 1), 5));
        Forecast forecast = new RegressionModel("y").Fit(series).Forecast(Horizon);
        await using (FileStream stream = File.Create(output))
        {
            var writer = new ParquetRecordWriter(stream);
            for (int i = 0; i <= RowGroups.RowsInGroup / Horizon; i++)
            {
                writer.Write(new SeriesResult($"={i}", warnings: []), forecast);
            }

            Assert.True(stream.Position > RowGroups.RowsInGroup);
            writer.Finish();
        }

        var options = new ReadOptions
        {
            IdColumn = "id",
            TimeColumn = "timestamp",
            Columns = ["value"],
        };
        using DataFile file = TableFile.Open(output, options);
        NamedTable last = file.ReadEach().Last();
        Assert.Equal("=20", last.Id);
        Assert.Equal($"hourly, {forecast[0].Time} to {forecast[Horizon - 1].Time}", last.Load().Time.ToString());
    }

    [Fact]
    public void Residuals_are_those_of_CSV()
    {
        string[] command = ["arima", folder.Path, "y", "--where", "shop=a", "--order", "1,1,0", "--residuals"];
        string csv = folder.Beside("residuals.csv");

        Tool.Run([.. command, csv]);
        Tool.Run([.. command, output]);

        (Table text, Table typed) = (TableFile.Read(csv), TableFile.Read(output));
        Assert.Equal(text.Time.ToString(), typed.Time.ToString());
        Assert.All(["residual", "standardized", "fitted"], name => Assert.Equal(text[name].ToArray(), typed[name]));
    }

    [Fact]
    public void Parquet_is_refused_on_a_terminal_and_with_resume_and_a_failed_run_leaves_the_earlier_file()
    {
        string[] command = ["regress", folder.Path, "y", "--id", "shop"];
        File.WriteAllText(output, "earlier");

        Tool.Refuses("a terminal cannot show it", [.. command, "--format", "parquet"]);
        Tool.Refuses("--resume cannot be used with Parquet", [.. command, "--output", output, "--resume"]);
        Tool noResult = Tool.Run([.. command, "--output", output, "--where", "shop=bad"]);
        Assert.Contains("keeps its earlier contents", noResult.Error, StringComparison.Ordinal);

        Assert.Equal("earlier", File.ReadAllText(output));
        Assert.Empty(Directory.GetFiles(Path.GetDirectoryName(output)!, "*.partial"));
    }

    private static async Task<(string[] Schema, IList<Dictionary<string, object>> Rows)> ReadAsync(string path)
    {
        await using FileStream stream = File.OpenRead(path);
        var read = await ParquetSerializer.DeserializeUntypedAsync(stream);
        return ([.. read.Schema.DataFields.Select(field => $"{field.Name} {field.ClrType}")], read.Data);
    }
}
