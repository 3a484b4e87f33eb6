using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Forecasting.Shops;

namespace Backshift.Tests.Forecasting;

/// <summary>Every run here is also checked for means and parts that add up, and for ordered limits.</summary>
public sealed class SubtotalTests
{
    private static readonly NamedTable[] Crossed =
    [
        Monthly("N/tea", Values(1, 100)),
        Monthly("S/tea", Values(2, 50)),
        Monthly("S/jam", Values(3, 30)),
        Monthly("N/jam", Values(4, 20)),
    ];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void The_total_comes_first_and_each_result_says_what_it_sums_and_how_far_it_moved()
    {
        Dictionary<string, SeriesResult<Forecast>> results = Run(Crossed);

        Assert.Equal(["/", "N/", "S/", "/jam", "/tea", "N/jam", "N/tea", "S/jam", "S/tea"], results.Keys);
        Assert.Equal(["c0", "c1"], results["/"].SummedOver);
        Assert.Equal(["c0"], results["/jam"].SummedOver);
        Assert.False(results["N/tea"].IsSubtotal);

        Forecast alone = new Forecaster().Forecast(Crossed[0].Load(), 3);
        Forecast joint = results["N/tea"].Value!;
        Assert.Equal(alone.Select(point => point.Mean), joint.Reconciliation!.BaseMeans);
        Assert.Equal(joint[0].Mean - alone[0].Mean, joint.Reconciliation.Adjustments[0]);
        Assert.NotEqual(0, joint.Reconciliation.Adjustments[0]);
        Assert.Equal(alone.ToSummary().Findings.SkipLast(1), joint.ToSummary().Findings);
    }

    [Fact]
    public async Task Results_do_not_depend_on_threads_order_or_awaiting()
    {
        var first = new Batch { Threads = 1 }.ForecastWithSubtotals(Crossed, new Forecaster(), 2, cancellation: Token);
        var second = await new Batch { Threads = 3 }
            .ForecastWithSubtotalsAsync(Crossed.Reverse(), new Forecaster(), 2, cancellation: Token)
            .ToListAsync(Token);

        Assert.Equal(first.SelectMany(result => result.Value!), second.SelectMany(result => result.Value!));
    }

    [Fact]
    public void Subtotals_of_the_same_series_agree()
    {
        string[] ids = ["N/Leeds/tea", "N/Leeds/jam", "N/York/tea", "S/Bath/tea"];

        var results = Run(ids.Select((id, i) => Monthly(id, Values(i, 100))));

        Assert.Equal(results["N/Leeds/"].Value!.ToArray(), results["/Leeds/"].Value!.ToArray());
        Assert.Equal(results["S/Bath/tea"].Value!.ToArray(), results["S//"].Value!.ToArray());
    }

    [Theory]
    [InlineData(0, 0.3, 0.7, false)]
    [InlineData(0.1, 0.85, 1.15, false)]
    [InlineData(0, 0.3, 0.7, true)]
    [InlineData(0.1, 0.85, 1.15, true)]
    public void The_limits_of_a_sum_allow_for_series_that_move_together(
        double shared,
        double least,
        double most,
        bool withPrice
    )
    {
        NamedTable Shop(int i)
        {
            double[] sales = [.. Values(i, 100, length: 60, shared), double.NaN];
            double[] price = new SeededRandom(50 + i).Normals(61);
            return Named($"{i}", new Table(TimeIndex.Monthly(2020, 1, 61), ("y", sales), ("price", price)));
        }

        var forecaster = new Forecaster { Formula = withPrice ? "y ~ price" : "y" };
        var results = Run(Enumerable.Range(1, 4).Select(Shop), forecaster, horizon: 1);

        // Four independent series have half the width of their summed limits, and four that move as one have it all.
        static double Width(SeriesResult<Forecast> result) =>
            result.Value![0].Intervals[1].Upper - result.Value[0].Intervals[1].Lower;
        Assert.InRange(Width(results[""]) / results.Values.Skip(1).Sum(Width), least, most);
        Assert.Equal(withPrice, results[""].Warnings.Any(warning => warning.Code == WarningCode.Approximation));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_launch_is_not_growth(bool hasZerosBefore)
    {
        double[] launched = Values(9, 60, length: 8, shared: 0);
        NamedTable late = hasZerosBefore ? Monthly("b", [.. new double[28], .. launched]) : Monthly("b", launched, 28);

        Forecast total = Run([Monthly("a", Values(1, 100)), late], horizon: 12)[""].Value!;

        Assert.InRange(total.Reconciliation!.BaseMeans[^1], 155, 165);
        Assert.InRange(total[^1].Intervals[1].Upper, 163, 190);
    }

    [Fact]
    public void Holes_and_late_reports_are_no_slump_and_a_discontinued_series_is_zero()
    {
        double[] holed = Values(2, 80);
        holed.AsSpan(31, 3).Fill(double.NaN);
        NamedTable[] series =
        [
            Monthly("whole", Values(1, 100)),
            Monthly("holed", holed),
            Monthly("late", Values(3, 40)[..35]),
            Monthly("gone", Values(4, 500)[..28]),
        ];

        var results = Run(
            series,
            subtotals: new SubtotalOptions
            {
                IncludeTotal = true,
                SumBy = new(CalendarUnit.Year) { FirstMonth = 4 },
            }
        );

        Forecast total = results[""].Value!;
        Assert.Equal("2023-01", total[0].Time);
        Assert.InRange(total.Reconciliation!.BaseMeans[0], 213, 227);
        Assert.Equal(0, results["gone"].Value![0].Intervals[1].Upper);
        Assert.Contains(total.Warnings, warning =>
            warning.Message.EndsWith("discontinued: 'gone'.", StringComparison.Ordinal)
        );
        Assert.Contains(total.Warnings, warning =>
            warning.Message.EndsWith("late to report: 'late'.", StringComparison.Ordinal)
        );

        // The year from April 2022 has what all four sold, the month that one has yet to report, and three ahead.
        PeriodSum year = Assert.Single(total.Reconciliation.Sums!);
        Assert.Equal(series.Sum(each => each.Load()["y"].Skip(27).Where(double.IsFinite).Sum()), year.Actual, 1e-9);
        Assert.Equal(3, year.Missing);
        Assert.InRange(year.Mean - year.Actual - total.Reconciliation.Total!.Mean, 37, 43);
        Assert.Equal(
            results.Values.Skip(1).Sum(result => result.Value!.Reconciliation!.Sums![0].Mean),
            year.Mean,
            1e-9
        );
        Assert.InRange(year.Mean, year.Intervals[0].Lower, year.Intervals[0].Upper);
    }

    [Fact]
    public void A_sum_by_year_is_reconciled_past_the_horizon()
    {
        var yearly = new SubtotalOptions { SumBy = new(CalendarUnit.Year) };

        PeriodSum year = Run(Crossed, subtotals: yearly, horizon: 2)["N/"].Value!.Reconciliation!.Sums![0];

        Assert.Equal(Run(Crossed, horizon: 12)["N/"].Value!.Sum(point => point.Mean), year.Mean, 1e-9);
    }

    [Fact]
    public void A_failed_series_is_named_on_each_total_that_it_belongs_to()
    {
        var bad = new NamedTable("S/oil", () => throw new InputException("A typo."))
        {
            IdParts = [new("c0", "S"), new("c1", "oil")],
        };

        var results = Run([.. Crossed, bad]);

        Assert.Equal("A typo.", results["S/oil"].Reason);
        Assert.Equal(SeriesStatus.Failed, results["/oil"].Status);
        Assert.Equal(SeriesStatus.Ok, results["N/"].Status);
        foreach (SeriesResult<Forecast> sum in new[] { results["/"], results["S/"] })
        {
            Assert.Equal(SeriesStatus.Fallback, sum.Status);
            Assert.Contains("'S/oil'", sum.Reason, StringComparison.Ordinal);
            Assert.Equal(["S/oil"], sum.Value!.Reconciliation!.LeftOut);
        }
    }

    [Fact]
    public void An_empty_part_is_not_taken_for_a_subtotal()
    {
        var results = Run([Monthly("/UK", Values(1, 100)), Monthly("Bermuda/UK", Values(2, 10))]);

        Assert.Equal(["/", "(empty)/", "Bermuda/", "/UK", "(empty)/UK", "Bermuda/UK"], results.Keys);
    }

    [Fact]
    public void Bounds_hold_for_each_series_and_add_up_in_a_sum()
    {
        static double[] Capped(int seed) => [.. Values(seed, 100).Select(value => Math.Min(101, value))];

        var results = Run([Monthly("a", Capped(1)), Monthly("b", Capped(2))], new Forecaster { UpperBound = 101 });

        Assert.All(results["a"].Value!, point => Assert.Equal(101, point.Intervals[1].Upper));
        Assert.All(results[""].Value!, point => Assert.InRange(point.Intervals[1].Upper, 200, 202));
    }

    [Fact]
    public void Counts_keep_whole_limits_and_a_logarithm_is_undone()
    {
        var random = new SeededRandom(3);
        NamedTable Sparse(int i) =>
            Monthly($"{i}", [.. Enumerable.Range(0, 48).Select(_ => Math.Floor(1.6 * random.Uniform()))]);

        ForecastPoint count = Run([.. Enumerable.Range(0, 4).Select(Sparse)])["0"].Value![0];
        Forecast inLogs = Run(Crossed, new Forecaster { Formula = "log(y)" })["/"].Value!;

        Assert.Equal(0, count.Intervals[0].Lower);
        Assert.True(double.IsInteger(count.Intervals[1].Upper));
        Assert.InRange(inLogs.Reconciliation!.BaseMeans[0], 194, 206);
    }

    [Fact]
    public void A_closed_day_is_zero_whether_its_rows_are_zeros_or_absent()
    {
        static NamedTable Daily(string id, int seed, double? sunday)
        {
            double[] values =
            [
                .. Values(seed, 100, length: 70).Select((value, t) => t % 7 == 6 ? sunday ?? value : value),
            ];
            return Named(id, new Series(values, TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2024, 1, 1), 70)));
        }

        var results = Run([Daily("open", 1, null), Daily("zeros", 2, 0), Daily("absent", 3, double.NaN)], horizon: 7);
        var allClosed = Run([Daily("a", 1, double.NaN), Daily("b", 2, double.NaN)], horizon: 7);

        Assert.Equal(0, results["zeros"].Value![6].Intervals[1].Upper);
        Assert.Equal(0, results["absent"].Value![6].Intervals[1].Upper);
        Assert.InRange(results[""].Value!.Reconciliation!.BaseMeans[6], 90, 110);
        Assert.Empty(results["absent"].Warnings);
        Assert.Equal("2024-03-18", allClosed[""].Value![6].Time);
    }

    [Fact]
    public void A_composite_key_gives_the_parts_and_a_short_series_takes_the_calendar_of_the_rest()
    {
        var rows = Enumerable
            .Range(0, 48)
            .Select(i =>
                (
                    Region: i % 2 == 0 ? "N" : "S",
                    Product: 1,
                    Month: new DateOnly(2020, 1, 1).AddMonths(i / 2),
                    Sales: 100 + (i % 5)
                )
            )
            .Append(("N", 2, new DateOnly(2021, 8, 1), 7))
            .Append(("N", 2, new DateOnly(2021, 10, 1), 9))
            .Append(("N", 2, new DateOnly(2021, 12, 1), 8));
        var each = rows.ToSeriesBy(row => (row.Item1, row.Item2), row => row.Item3, row => row.Item4);

        var byItems = Run(each);
        var byNames = Run(each.WithIdPart("region", key => key.Item1).WithIdPart("product", key => $"p{key.Item2}"));

        Assert.Equal(("N", 2), each.KeyOf(byItems["(N, 2)"].Id));
        Assert.All(byItems["(N, 2)"].Value!, point => Assert.InRange(point.Mean, 6, 10));
        Assert.Equal(["region"], byNames["/p1"].SummedOver);
        Assert.Equal(byItems["/1"].Value!.ToArray(), byNames["/p1"].Value!.ToArray());
    }

    [Fact]
    public void What_cannot_be_added_up_is_refused()
    {
        static void Refused(string cause, NamedTable[] series, string formula = "y") =>
            Expect.Refused(() => Run(series, new Forecaster { Formula = formula }), cause);
        static NamedTable Weekly(string id, int day) =>
            Named(
                id,
                new Series(Values(day, 10), TimeIndex.Every(TimeSpan.FromDays(7), new DateTime(2024, 1, day), 36))
            );

        Refused(
            "different calendars",
            [Crossed[0], Named("S/oil", new Series(Values(1, 10, length: 12), TimeIndex.Quarterly(2020, 1, 12)))]
        );
        Refused("different calendars", [Crossed[0], Named("S/oil", new Series(Values(1, 10)))]);
        Refused("different calendars", [Weekly("a", 1), Weekly("b", 2)]);
        Refused("may not add up", Crossed, "diff(y)");
        Refused("have the id 'N/tea'", [Crossed[0], Crossed[0]]);
        Refused("the same parts", [Crossed[0], Monthly("a", Values(1, 10))]);
        Refused("limit of 6", [Monthly("a/b/c/d/e/f/g", Values(1, 10))]);
    }
}
