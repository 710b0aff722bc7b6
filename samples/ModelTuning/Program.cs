// Tunes ML.NET's tree trainers in 100 trials, beside random search. Give a seed to repeat it on other data.
using Cmaes.Functional;
using ModelTuning;

Space<Settings> space =
    from trees in Space.LogInteger("trees", 5, 200)
    from leaves in Space.LogInteger("leaves", 2, 32)
    from leastInLeaf in Space.LogInteger("least in leaf", 1, 100)
    from features in Space.Stepped("feature share", 0.2, 1, step: 0.1)
    from isBoosted in Space.Boolean("boosted")
    from rate in isBoosted ? Space.Log("learning rate", 0.003, 1).Select(rate => (double?)rate) : Space.Constant<double?>(null)
    select new Settings(trees, leaves, leastInLeaf, features, rate);

var seed = args is [var given] ? int.Parse(given, null) : 1;
var data = new Regression(seed);

Solution<Settings> tuned = space.Minimize(settings => data.Error(settings, data.Validation), budget: 100, seed);
tuned.Trials.SaveCsv($"trials-{seed}.csv");
Console.WriteLine(tuned.Trials.MinBy(trial => trial.Value));

Settings random = Enumerable.Range(0, 100)
    .Select(trial => space.Draw(RandomKey.FromSeed(seed).For(trial)))
    .MinBy(settings => data.Error(settings, data.Validation))!;

Console.WriteLine($"tuned:  validation {tuned.Value:F3}, test {data.Error(tuned.Best, data.Test):F3}");
Console.WriteLine($"random: validation {data.Error(random, data.Validation):F3}, test {data.Error(random, data.Test):F3}");
