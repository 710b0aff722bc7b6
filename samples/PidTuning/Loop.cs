namespace PidTuning;

/// <summary>How a closed loop answers a unit step in its set point, and a load that sets in halfway.</summary>
/// <param name="Error">The integral of the absolute error, in seconds.</param>
/// <param name="Overshoot">How far the output rises above the set point before the load comes.</param>
/// <param name="PeakEffort">The largest control signal.</param>
internal sealed record Response(double Error, double Overshoot, double PeakEffort);

/// <summary>A PID controller around a heater: lags of 10 s and 3 s, and a dead time of 2 s.</summary>
internal static class Loop
{
    private const double Step = 0.1;
    private const int Steps = 1200;
    private const int DeadSteps = 20;

    /// <summary>The derivative acts on the output, through a moving difference over <paramref name="window"/> samples.</summary>
    public static Response Simulate(double kp, double ki, double kd, int window)
    {
        var (output, control) = (new double[Steps + 1], new double[Steps]);
        var (element, integral) = (0.0, 0.0);
        for (var t = 0; t < Steps; t++)
        {
            var error = 1 - output[t];
            var rate = (output[t] - output[Math.Max(0, t - window)]) / (window * Step);
            integral += error * Step;
            control[t] = kp * error + ki * integral - kd * rate;

            var heat = (t >= DeadSteps ? control[t - DeadSteps] : 0) - (t >= Steps / 2 ? 0.5 : 0);
            element += (heat - element) * Step / 10;
            output[t + 1] = output[t] + (element - output[t]) * Step / 3;
        }

        return new(Step * output.Sum(y => Math.Abs(1 - y)), output[..(Steps / 2)].Max() - 1, control.Max(Math.Abs));
    }
}
