using System.Text.Json;
using System.Xml.Linq;
using Backshift.Inference;
using Backshift.Multivariate;
using Backshift.Numerics;
using Backshift.Presentation;
using Backshift.Reports;
using Backshift.Tests.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Multivariate;

public class ImpulseResponseTests
{
    private static readonly VarSample Macro = PlainSamples.Macro;
    private static readonly VarSystem MacroSystem = Macro.LeastSquaresSystem();
    private static readonly ImpulseResponseOptions Few = new() { Draws = 100 };
    private static readonly ImpulseResponses OfMacro = Run(Few);

    /// <summary>orth_ma_rep and fevd of statsmodels 0.13.5.</summary>
    [Fact]
    public void Responses_and_shares_agree_with_statsmodels()
    {
        ImpulseResponse[] ofInvest = [.. PlainSamples.MacroNames.Select(shock => OfMacro[shock, "invest"])];
        Expect.Close(
            [0.0212290556, -0.0044498385, 0.0028436744, -0.0008384737],
            [.. ofInvest.Select(r => r.Values[8])],
            1e-6
        );
        Expect.Close(
            [0.673790075, 0.0305328656, 0.1636818569, 0.1319952025],
            [.. ofInvest.Select(r => r.VarianceShares[7])],
            1e-7
        );
        Expect.Refused(() => OfMacro["gdp", "invst"], "no series 'invst'");
    }

    [Fact]
    public void Bands_follow_the_seed_and_the_level_and_hold_the_estimates()
    {
        static double[] Upper(ImpulseResponses result) => [.. result.Responses.SelectMany(response => response.Upper)];
        Assert.Equal(Upper(OfMacro), Upper(Run(Few)));
        Assert.NotEqual(Upper(OfMacro), Upper(Run(Few with { Seed = 2 })));
        Assert.All(Upper(Run(Few with { Level = 0.68 })).Zip(Upper(OfMacro)), pair =>
            Assert.True(pair.First <= pair.Second)
        );
        foreach (ImpulseResponse response in OfMacro.Responses)
        {
            Assert.All(response.Values, (value, step) =>
                Assert.InRange(value, response.Lower[step], response.Upper[step])
            );
        }

        ImpulseResponse ruledOut = OfMacro["invest", "gdp"];
        Assert.Equal((0, 0), (ruledOut.Lower[0], ruledOut.Upper[0]));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0)]
    [InlineData(2)]
    public void Bands_take_the_units_of_their_series(int? rank)
    {
        IReadOnlyList<double> Upper(VarSample sample)
        {
            VarSystem system = ErrorCorrection.Estimate(sample, rank ?? 4, sample.Names(), default).System;
            return ResponseAnalysis.Run(system, sample, rank, sample.Names(), steps: 8, Few)["gdp", "dpi"].Upper;
        }

        double[] units = [1e-30, 1e20, 1, 1e5];
        double[][] scaled = [.. Macro.Series.Zip(units, (values, unit) => Vectors.Scaled(values, unit))];
        Expect.Close([.. Upper(Macro).Select(value => value * 1e20)], [.. Upper(Macro with { Series = scaled })], 1e-6);
    }

    /// <summary>Plain percentile bands cover about 65% of the time here.</summary>
    [Fact]
    public void Bands_cover_the_response_of_a_persistent_series()
    {
        const double Phi = 0.9;
        var random = new SeededRandom(3);
        bool Covers(int seed)
        {
            double[] persistent = PlainSamples.Autoregression(random, 80, Phi);
            ImpulseResponse own = Of(
                PlainSamples.WithConstant(lags: 1, persistent, random.Normals(80)),
                seed
            ).Responses[0];
            return own.Lower[8] <= Math.Pow(Phi, 8) && Math.Pow(Phi, 8) <= own.Upper[8];
        }

        Assert.InRange(Enumerable.Range(0, 100).Count(Covers), 86, 99);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(1.5, -0.5)]
    [InlineData(1.2, -0.97)]
    [InlineData(-1.03, 0)]
    [InlineData(0, 0)]
    public void The_growth_rate_is_near_the_largest_root(double first, double second)
    {
        double[][,] lags =
        [
            new[,]
            {
                { 0, 0 },
                { 1, first },
            },
            new[,]
            {
                { 0, 0 },
                { 0, second },
            },
        ];
        var system = new VarSystem(lags, new double[2, 0], Matrices.Identity(2));
        double rate = new GrowthRate(width: 2, lags: 2).Of([system], [system.Covariance])[0];
        Assert.Equal(CompanionRoots.Of(system)[0].Magnitude, rate, 0.005);
    }

    [Fact]
    public void The_correction_does_not_make_the_bands_of_a_stationary_model_explode()
    {
        var random = new SeededRandom(5);
        VarSample Draw(int _) =>
            PlainSamples.WithConstant(lags: 1, PlainSamples.Autoregression(random, 100, phi: 1), random.Normals(100));
        static bool IsNearUnitRoot(VarSample drawn) =>
            drawn.LeastSquaresSystem().LagMatrices[0][0, 0] is > 0.95 and < 0.97;
        VarSample sample = Enumerable.Range(0, 100).Select(Draw).First(IsNearUnitRoot);

        // A root of 1.01 multiplies a shock by 2.7 in 100 steps, and one of 1.03 by 19.
        ImpulseResponses result = ResponseAnalysis.Run(
            sample.LeastSquaresSystem(),
            sample,
            null,
            sample.Names(),
            100,
            Few
        );
        Assert.InRange(result.Responses[0].Upper[100], 1, 5);
    }

    [Fact]
    public void Each_known_shortfall_is_warned_of()
    {
        var random = new SeededRandom(4);
        WarningCode[] Codes(double[] first) =>
            [
                .. Of(PlainSamples.WithConstant(lags: 1, first, random.Normals(first.Length)))
                    .Warnings.Select(w => w.Code),
            ];

        Assert.Empty(Codes(random.Normals(200)));
        Assert.Equal([WarningCode.SmallSample], Codes(random.Normals(45)));
        Assert.Equal([WarningCode.Biased], Codes(PlainSamples.Autoregression(random, 200, phi: 1)));
        Assert.Equal(
            [WarningCode.InvalidTest],
            Codes([.. random.Normals(150), .. Vectors.Scaled(random.Normals(50), 5)])
        );
    }

    [Fact]
    public void Without_data_or_draws_there_are_no_bands()
    {
        ImpulseResponses loaded = ResponseAnalysis.Run(MacroSystem, sample: null, rank: null, Macro.Names(), 8, Few);
        Assert.Equal(WarningCode.Undefined, Assert.Single(loaded.Warnings).Code);

        ImpulseResponses bare = Run(new() { Draws = 0 });
        Assert.Empty(bare.Warnings);
        Assert.Null(bare.Level);
        Assert.Empty(bare.Responses[0].Lower);
        Assert.DoesNotContain("lower", bare.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("fill-opacity", bare.ToSvg(), StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_options_and_overflow_are_refused()
    {
        Expect.Refused(() => Run(Few, steps: 0), "steps is 0");
        Expect.Refused(() => Run(new() { Draws = 5 }), "draws is 5");
        Expect.Refused(() => Run(Few with { Level = 100 }), "level 100");
        Expect.Refused(() => Run(Few with { Level = 99.9 }), "1999 draws");
        Expect.Refused(() => Run(new() { Draws = 100_000 }, steps: 1000), "fewer steps or draws");
        Assert.Throws<OperationCanceledException>(() => Run(Few with { Cancellation = new(canceled: true) }));

        VarSystem explosive = MacroSystem with { LagMatrices = [Matrices.Scale(Matrices.Identity(4), 2)] };
        Assert.Throws<EstimationException>(() => ResponseAnalysis.Run(explosive, null, null, Macro.Names(), 1000, Few));
    }

    [Fact]
    public void Json_has_arrays_and_Csv_has_a_row_for_each_step()
    {
        using var json = JsonDocument.Parse(OfMacro.ToJson());
        JsonElement response = json.RootElement.GetProperty("responses")[1];
        Assert.Equal("dpi>consumption", response.GetProperty("name").GetString());
        Assert.Equal(9, response.GetProperty("upper").GetArrayLength());
        Assert.Equal(8, json.RootElement.GetProperty("variance_shares")[1].GetProperty("values").GetArrayLength());

        string[] lines = OfMacro.ToCsv().TrimEnd().Split('\n');
        Assert.StartsWith("name,shock,series,step,value,lower,upper", lines[0], StringComparison.Ordinal);
        Assert.StartsWith("dpi>consumption,dpi,consumption,0,0,0,0", lines[10], StringComparison.Ordinal);
        Assert.Equal(1 + (16 * 9), lines.Length);
        Assert.Contains("The order of the series matters", OfMacro.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_grid_has_a_band_for_each_response_and_keeps_names_as_text()
    {
        string[] names = ["<b>&", new('W', 500), string.Concat(Enumerable.Repeat("\U0001F600", 200)), "a\nb_{c}"];
        ImpulseResponses result = ResponseAnalysis.Run(MacroSystem, Macro, rank: null, names, steps: 1, Few);
        XElement[] elements = [.. XElement.Parse(result.ToSvg()).Descendants()];
        Assert.Equal(16, elements.Count(element => element.Attribute("fill-opacity") is not null));
        Assert.Contains(elements, element => element.Value == "Response of <b>&");
        Assert.Equal(1 + names.Length, HtmlPage.Body(result).Descendants("figure").Count());
    }

    [Fact]
    public void A_stack_draws_each_of_its_charts()
    {
        var line = Layer.From(first: 0, LayerKind.Line, name: "", [1, 3, 2]);
        var chart = new Chart("", "", [line]) { Time = Backshift.Data.TimeIndex.Count(3) };
        ChartSection[] parts = [new("First part", () => chart), new("Second part", () => chart)];
        var stack = new Description("Title", [new ChartSection("Both", () => Chart.Stacked(parts), Main: true)]);

        string[] formats = [XElement.Parse(stack.ToSvg()).Value, stack.ToHtml(), stack.ToString(chartWidth: 80)];
        Assert.All(formats, text => Assert.Matches("(?s)First part.*Second part", text));
    }

    private static ImpulseResponses Run(ImpulseResponseOptions options, int steps = 8) =>
        ResponseAnalysis.Run(MacroSystem, Macro, rank: null, Macro.Names(), steps, options);

    private static ImpulseResponses Of(VarSample sample, int seed = 1) =>
        ResponseAnalysis.Run(
            sample.LeastSquaresSystem(),
            sample,
            rank: null,
            sample.Names(),
            steps: 8,
            Few with
            {
                Seed = seed,
            }
        );
}
