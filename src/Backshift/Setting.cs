namespace Backshift;

/// <summary>The choices that a message can ask its reader to make. Later releases may add more.</summary>
public enum Setting
{
    /// <summary>The column that holds the times.</summary>
    TimeColumn,

    /// <summary>The column that tells series or units apart.</summary>
    IdColumn,

    /// <summary>Whether each column is a series of its own.</summary>
    Wide,

    /// <summary>Whether the rows of an id may lie apart.</summary>
    Ungrouped,

    /// <summary>The sheet of a workbook.</summary>
    Sheet,

    /// <summary>The row that names the columns.</summary>
    HeaderRow,

    /// <summary>The character between cells.</summary>
    Separator,

    /// <summary>The encoding of a text file.</summary>
    Encoding,

    /// <summary>The decimal mark.</summary>
    DecimalMark,

    /// <summary>The order of day, month and year.</summary>
    DateOrder,

    /// <summary>Whether an empty row is a missing value.</summary>
    EmptyRows,

    /// <summary>How rows are gathered into periods.</summary>
    Aggregation,

    /// <summary>Whether a period that is only partly covered is kept.</summary>
    PartialPeriods,

    /// <summary>The length of the season.</summary>
    Period,

    /// <summary>The first period of the sample.</summary>
    SampleStart,

    /// <summary>The last period of the sample.</summary>
    SampleEnd,

    /// <summary>The future values of regressors.</summary>
    Future,

    /// <summary>Whether limits allow for the error of the coefficients.</summary>
    ParameterUncertainty,

    /// <summary>Saving a fitted model.</summary>
    Save,

    /// <summary>The kind of standard errors.</summary>
    Covariance,

    /// <summary>Coefficients that are held at given values.</summary>
    Fixed,

    /// <summary>A test to run on a fit.</summary>
    Test,

    /// <summary>The estimator.</summary>
    Method,

    /// <summary>The criterion by which a search chooses.</summary>
    Criterion,

    /// <summary>The list of the models that a search tried.</summary>
    Candidates,

    /// <summary>The orders of an ARIMA model.</summary>
    Order,

    /// <summary>Whether a differenced model has a slope.</summary>
    Drift,

    /// <summary>The whole differences of a long-memory model.</summary>
    Differences,

    /// <summary>The process of a regression's errors.</summary>
    Errors,

    /// <summary>The autocorrelation of AR(1) errors, or its estimator.</summary>
    Rho,

    /// <summary>Whether feasible GLS stops after one round.</summary>
    TwoStep,

    /// <summary>How a panel treats its units' constants.</summary>
    Effects,

    /// <summary>The unit of a panel to forecast.</summary>
    Unit,

    /// <summary>The ARMA orders of a volatility model's mean.</summary>
    MeanOrder,

    /// <summary>The lags of squared shocks in a variance.</summary>
    ArchOrder,

    /// <summary>The lags of the variance in a variance.</summary>
    GarchOrder,

    /// <summary>The recursion of a conditional variance.</summary>
    Variance,

    /// <summary>The distribution of the shocks.</summary>
    Distribution,

    /// <summary>The number of past values that a predictor uses.</summary>
    PastLength,

    /// <summary>The past values that a predictor is given.</summary>
    PastValues,

    /// <summary>The bounds of a forecast.</summary>
    Bounds,

    /// <summary>The time zone of local times.</summary>
    TimeZone,

    /// <summary>The pattern in which times are written.</summary>
    TimeFormat,

    /// <summary>Further spellings of a missing value.</summary>
    MissingMarks,

    /// <summary>The lines of a file that hold its table.</summary>
    Rows,

    /// <summary>The conditions that a row must meet to be read.</summary>
    Where,

    /// <summary>The column of weights of weighted least squares.</summary>
    Weights,

    /// <summary>The column by which standard errors are clustered.</summary>
    Cluster,

    /// <summary>Whether a panel has an effect for each period.</summary>
    TimeEffects,

    /// <summary>Whether a batch also forecasts the sums of its series.</summary>
    Subtotals,

    /// <summary>Whether series and subtotals have a sum over the horizon.</summary>
    Total,

    /// <summary>The order of a vector autoregression.</summary>
    Lags,

    /// <summary>The highest order that its search tries.</summary>
    MaxLags,

    /// <summary>The number of cointegrating relations.</summary>
    Rank,

    /// <summary>The series that a backtest scores, among several.</summary>
    Response,
}
