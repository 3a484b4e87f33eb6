using Backshift.Data;
using Backshift.Formulas;
using Backshift.Tests.Support;
using static Backshift.Tests.Formulas.Shop;

namespace Backshift.Tests.Formulas;

public sealed class ComparisonOperatorTests
{
    private const double Missing = double.NaN;

    [Theory]
    [InlineData("x<2", 1, 0, 0)]
    [InlineData("x<=2", 1, 1, 0)]
    [InlineData("x>1+1", 0, 0, 1)]
    [InlineData("x>=2", 0, 1, 1)]
    [InlineData("x==2", 0, 1, 0)]
    [InlineData("x!=2", 1, 0, 1)]
    [InlineData("(x>1)*(-x>-3)", 0, 1, 0)]
    public void A_comparison_is_one_or_zero_and_missing_stays_missing(string comparison, int one, int two, int three)
    {
        var table = new Table(TimeIndex.Count(4), ("x", [1, 2, Missing, 3]));

        double[] values = new Evaluator(table).Evaluate(Formula.Parse($"I({comparison})").Response);

        Assert.Equal([one, two, Missing, three], values);
    }

    [Fact]
    public void An_empty_cell_means_what_it_does_in_a_factor()
    {
        int Observations(IEnumerable<string> levels) =>
            Regress("y ~ I(c!=\"q\")", Sample.WithText("c", [.. levels])).ObservationCount;

        Assert.Equal(Rows, Observations(A.Select(level => level == "p" ? "" : level)));
        Assert.Equal(Rows - 1, Observations(A.Select((level, t) => t == 5 ? "" : level)));
    }

    [Fact]
    public void A_future_level_that_was_never_seen_is_refused()
    {
        Table data = Sample.WithText("c", [.. B[..^1], "Yes"]).Between(null, "119");

        Expect.Refused(() => Regress("y ~ I(c=='yes')", data).Forecast(1), "'Yes' at 120", "never seen");
    }

    [Fact]
    public void The_left_side_may_compare_text()
    {
        Table data = With(("d", Column(t => B[t] == "yes" ? 1 : 0)));

        Expect.Close(LaterForecasts("regress", "d ~ x", data), LaterForecasts("regress", "b=='yes' ~ x", data), 1e-12);
    }

    [Theory]
    [InlineData("x>0", "inside I()")]
    [InlineData("I(x=0)", "'=='")]
    [InlineData("I(0<x<1)", "expected ',' or ')'")]
    [InlineData("I(b=='Yes')", "Its levels are 'no', 'yes'")]
    [InlineData("I(b=='yes)", "closing quote")]
    [InlineData("I(x>'1')", "only be compared")]
    [InlineData("I(b==1)", "in quotes")]
    public void A_fault_is_named(string terms, string cause) => Expect.Refused(() => Regress($"y ~ {terms}"), cause);
}
