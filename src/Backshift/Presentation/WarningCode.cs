namespace Backshift.Inference;

/// <summary>Why a result deserves doubt. JSON spells a code in lower case with hyphens, as not-converged.</summary>
public enum WarningCode
{
    /// <summary>
    /// An estimate is on or near the boundary of its range, where the usual standard errors and tests fail.
    /// </summary>
    Boundary,

    /// <summary>An AR root nearly cancels an MA root.</summary>
    CommonFactor,

    /// <summary>The search stopped before it reached an optimum.</summary>
    NotConverged,

    /// <summary>Other estimates fit nearly as well.</summary>
    SecondMaximum,

    /// <summary>The data cannot tell some parameters apart, or their covariance does not exist.</summary>
    NotIdentified,

    /// <summary>The model fits exactly, so the data says nothing about uncertainty.</summary>
    ExactFit,

    /// <summary>The sample is short for what was asked of it.</summary>
    SmallSample,

    /// <summary>Values are missing, and the message says how they were treated.</summary>
    MissingValues,

    /// <summary>A term was left out.</summary>
    DroppedTerm,

    /// <summary>The series or the fitted process is not stationary.</summary>
    Nonstationary,

    /// <summary>A test's assumptions do not hold here.</summary>
    InvalidTest,

    /// <summary>A statistic or moment does not exist for this data or model.</summary>
    Undefined,

    /// <summary>An approximation stands in for the exact computation.</summary>
    Approximation,

    /// <summary>The estimator is biased or inconsistent for this model.</summary>
    Biased,

    /// <summary>The instruments explain little of a regressor.</summary>
    WeakInstruments,

    /// <summary>The data does not look like what the model expects, such as prices in place of returns.</summary>
    SuspectData,

    /// <summary>A simpler method stands in for one that failed.</summary>
    Fallback,

    /// <summary>A first or last period that its rows cover only in part was left out of aggregated data.</summary>
    PartialPeriod,

    /// <summary>The rows of an aggregated series stop before those of the others, or before the sample does.</summary>
    EarlyEnd,

    /// <summary>The series has been zero for so long that it is forecast as stopped.</summary>
    Stopped,

    /// <summary>A future value of a regressor is far outside those of the history.</summary>
    Extrapolation,

    /// <summary>The reader chose among the parts of a file, such as its tables, headers or rows.</summary>
    Layout,

    /// <summary>The series is not among the saved models, and is fitted afresh.</summary>
    NewSeries,

    /// <summary>The series is among the saved models, and the data has no rows of it.</summary>
    VanishedSeries,

    /// <summary>The series failed in the run that saved the models.</summary>
    FailedBefore,

    /// <summary>The series of a subtotal, or their past values, are not those that it was saved with.</summary>
    ChangedSum,
}
