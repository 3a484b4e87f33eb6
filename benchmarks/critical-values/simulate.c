/* Draws of the DF-GLS, Zivot-Andrews and bounds statistics under their null hypotheses, with no lagged differences.
   The script `tables` compiles and calls it. It shares no code with the library, so each checks the other. */
#include <math.h>
#include <stdint.h>
#include <string.h>

enum { LONGEST = 2000, NORMALS = 1 << 16, NORMALS_PER_DRAW = 4 };

static double normals[NORMALS];
static uint64_t state = 88172645463325252ULL;

/* Takes the equally likely values that stand for a normal variable. */
void set_normals(const double *values) { memcpy(normals, values, sizeof normals); }

/* SplitMix64. */
static uint64_t next_bits(void) {
    uint64_t z = state += 0x9e3779b97f4a7c15ULL;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
    return z ^ (z >> 31);
}

/* Fills n values, rounded up to whole draws. */
static void white_noise(double *values, int n) {
    for (int t = 0; t < n; t += NORMALS_PER_DRAW) {
        uint64_t bits = next_bits();
        for (int i = 0; i < NORMALS_PER_DRAW; i++) values[t + i] = normals[(bits >> (16 * i)) % NORMALS];
    }
}

static double dot(const double *x, const double *y, int n) {
    double sum = 0;
    for (int t = 0; t < n; t++) sum += x[t] * y[t];
    return sum;
}

/* The cross-products of the lagged level and the difference, after the other regressors. */
typedef struct { double level, cross, difference; } Moments;

/* Takes out one more regressor, given its products with the two and the inverse of its own squares. */
static Moments after(Moments m, double with_level, double with_difference, double inverse) {
    m.level -= with_level * with_level * inverse;
    m.cross -= with_level * with_difference * inverse;
    m.difference -= with_difference * with_difference * inverse;
    return m;
}

/* t |t| over the degrees of freedom, which is in the order of t and needs no root. */
static double signed_square(Moments m) {
    return m.cross * fabs(m.cross) / (m.difference * m.level - m.cross * m.cross);
}

static double t_ratio(double square, int degrees) { return copysign(sqrt(fabs(square) * degrees), square); }

/* The Dickey-Fuller ratio, with no constant, of y(t) - constant - slope t, where t counts from 1. */
static double dickey_fuller(const double *y, int n, double constant, double slope) {
    Moments m = {0};
    for (int t = 1; t < n; t++) {
        double level = y[t - 1] - constant - slope * t, difference = y[t] - y[t - 1] - slope;
        m.level += level * level;
        m.cross += level * difference;
        m.difference += difference * difference;
    }
    return t_ratio(signed_square(m), n - 2);
}

/* DF-GLS: least squares on the quasi-differences gives the constant and the slope to remove. */
static double gls_ratio(const double *y, int n, int has_trend) {
    double root = 1 - (has_trend ? 13.5 : 7.0) / n;
    double cc = 1, ct = 1, tt = 1, cy = y[0], ty = y[0];
    for (int t = 1; t < n; t++) {
        double constant = 1 - root, trend = t + 1 - root * t, value = y[t] - root * y[t - 1];
        cc += constant * constant;
        ct += constant * trend;
        tt += trend * trend;
        cy += constant * value;
        ty += trend * value;
    }
    if (!has_trend) return dickey_fuller(y, n, cy / cc, 0);
    double determinant = cc * tt - ct * ct;
    return dickey_fuller(y, n, (tt * cy - ct * ty) / determinant, (cc * ty - ct * cy) / determinant);
}

/* A row a walk of length n: the ratio with a constant, and with a trend. */
void df_gls(int n, int walks, double ratios[][2]) {
    double y[LONGEST + NORMALS_PER_DRAW];
    for (int walk = 0; walk < walks; walk++) {
        white_noise(y, n);
        for (int t = 1; t < n; t++) y[t] += y[t - 1];
        for (int has_trend = 0; has_trend < 2; has_trend++) ratios[walk][has_trend] = gls_ratio(y, n, has_trend);
    }
}

static double trend_squares(int rows) { return rows * ((double)rows * rows - 1) / 12; }

static void detrend(double *x, int rows) {
    double middle = (rows - 1) / 2.0, mean = 0, slope = 0;
    for (int t = 0; t < rows; t++) {
        mean += x[t];
        slope += x[t] * (t - middle);
    }
    mean /= rows;
    slope /= trend_squares(rows);
    for (int t = 0; t < rows; t++) x[t] -= mean + slope * (t - middle);
}

/* A step and a ramp from one row on, both detrended: the inverses of their squares, the ramp's slope on the step,
   and the inverse of the squares that this leaves. An inverse is zero where the term is collinear. */
typedef struct { double step, ramp, ramp_on_step, ramp_after_step; } Break;

static double inverse_or_zero(double squares) { return squares > 1e-4 ? 1 / squares : 0; }

static Break break_at(int first, int rows) {
    long double step = 0, step_trend = 0, ramp = 0, ramp_trend = 0, ramp_ramp = 0;
    for (int t = first; t < rows; t++) {
        double height = t - first + 1, trend = t - (rows - 1) / 2.0;
        step += 1;
        step_trend += trend;
        ramp += height;
        ramp_trend += height * trend;
        ramp_ramp += height * height;
    }
    double steps = step - step * step / rows - step_trend * step_trend / trend_squares(rows);
    double ramps = ramp_ramp - ramp * ramp / rows - ramp_trend * ramp_trend / trend_squares(rows);
    double cross = ramp - step * ramp / rows - step_trend * ramp_trend / trend_squares(rows);
    return (Break){1 / steps, inverse_or_zero(ramps), cross / steps, inverse_or_zero(ramps - cross * cross / steps)};
}

/* A row a walk of length n: the least ratio over all breaks in the level, in the slope, and in both. */
void zivot_andrews(int n, int walks, double ratios[][3]) {
    int rows = n - 1;
    double e[LONGEST + NORMALS_PER_DRAW], y[LONGEST];
    Break breaks[LONGEST];
    for (int first = 1; first < rows; first++) breaks[first] = break_at(first, rows);

    for (int walk = 0; walk < walks; walk++) {
        white_noise(e, rows);
        y[0] = 0;
        for (int t = 1; t < rows; t++) y[t] = y[t - 1] + e[t - 1];
        detrend(e, rows);
        detrend(y, rows);
        Moments unbroken = {dot(y, y, rows), dot(y, e, rows), dot(e, e, rows)};

        /* The products with a step are running sums from the end, and those with a ramp are sums of these. */
        double step_y = 0, step_e = 0, ramp_y = 0, ramp_e = 0, level = 1e9, slope = 1e9, both = 1e9;
        for (int first = rows - 1; first > 0; first--) {
            Break b = breaks[first];
            step_y += y[first];
            step_e += e[first];
            ramp_y += step_y;
            ramp_e += step_e;
            Moments stepped = after(unbroken, step_y, step_e, b.step);
            double rest_y = ramp_y - b.ramp_on_step * step_y, rest_e = ramp_e - b.ramp_on_step * step_e;
            level = fmin(level, signed_square(stepped));
            slope = fmin(slope, signed_square(after(unbroken, ramp_y, ramp_e, b.ramp)));
            both = fmin(both, signed_square(after(stepped, rest_y, rest_e, b.ramp_after_step)));
        }
        ratios[walk][0] = t_ratio(level, rows - 4);
        ratios[walk][1] = t_ratio(slope, rows - 4);
        ratios[walk][2] = t_ratio(both, rows - 5);
    }
}

/* The columns of the bounds test: a constant, a trend, the response's level, the regressors and the difference. */
enum { PERIODS = 1000, REGRESSORS = 10, CONSTANT = 0, TREND, LEVEL, DIFFERENCE = LEVEL + REGRESSORS + 1, COLUMNS };

/* The F of the level with one regressor, two and so on, after the first `terms` deterministic columns. */
static void bounds_f(double products[COLUMNS][COLUMNS], int terms, int integrated, double f[REGRESSORS][2]) {
    double rest[COLUMNS][COLUMNS], restricted = 0;
    memcpy(rest, products, sizeof rest);
    for (int pivot = 0; pivot < DIFFERENCE; pivot++) {
        if (pivot >= terms && pivot < LEVEL) continue;
        if (pivot == LEVEL) restricted = rest[DIFFERENCE][DIFFERENCE];
        for (int i = pivot + 1; i < COLUMNS; i++) {
            for (int j = i; j < COLUMNS; j++) rest[i][j] -= rest[pivot][i] / rest[pivot][pivot] * rest[pivot][j];
        }
        int levels = pivot - LEVEL + 1;
        if (levels < 2) continue;
        double unrestricted = rest[DIFFERENCE][DIFFERENCE], variance = unrestricted / (PERIODS - terms - levels);
        f[levels - 2][integrated] = (restricted - unrestricted) / levels / variance;
    }
}

/* For each replication: with no constant, a constant, or a trend too; with 1 to 10 regressors; and with those white
   noise (the lower bound) or random walks (the upper). */
void bounds(int replications, double f[][3][REGRESSORS][2]) {
    static double designs[2][COLUMNS][PERIODS];
    for (int t = 0; t < PERIODS; t++) {
        designs[0][CONSTANT][t] = designs[1][CONSTANT][t] = 1;
        designs[0][TREND][t] = designs[1][TREND][t] = (t - (PERIODS - 1) / 2.0) / PERIODS;
    }

    for (int r = 0; r < replications; r++) {
        for (int j = LEVEL; j < DIFFERENCE; j++) {
            double *noise = designs[0][j], *walk = designs[1][j];
            white_noise(noise, PERIODS);
            for (int t = 1; t < PERIODS; t++) walk[t] = walk[t - 1] + noise[t - 1];
        }

        /* The response is a random walk in both designs. */
        for (int i = 0; i < 2; i++) memcpy(designs[i][DIFFERENCE], designs[0][LEVEL], sizeof designs[0][LEVEL]);
        memcpy(designs[0][LEVEL], designs[1][LEVEL], sizeof designs[0][LEVEL]);

        for (int integrated = 0; integrated < 2; integrated++) {
            double (*x)[PERIODS] = designs[integrated], products[COLUMNS][COLUMNS] = {0};
            for (int i = 0; i < COLUMNS; i++) {
                for (int j = i; j < COLUMNS; j++) products[i][j] = dot(x[i], x[j], PERIODS);
            }
            for (int terms = 0; terms < 3; terms++) bounds_f(products, terms, integrated, f[r][terms]);
        }
    }
}
