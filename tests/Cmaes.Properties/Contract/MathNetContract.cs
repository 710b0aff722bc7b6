using System.Reflection;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace Cmaes.Properties.Contract;

/// <summary>It changes process-wide settings, so it runs alone.</summary>
[CollectionDefinition(nameof(MathNetContract), DisableParallelization = true)]
[Collection(nameof(MathNetContract))]
public class MathNetContract
{
    [Fact]
    public void No_run_depends_on_the_provider_or_the_threads_of_MathNet()
    {
        static string[] Runs() => [.. Catalogue.Strategies.Keys.Select(name => Catalogue.Make(name, 5).Start(1).Step(Problems.Rugged, 15).Bits())];
        var (usual, provider, threads) = (Runs(), LinearAlgebraControl.Provider, Control.MaxDegreeOfParallelism);
        try
        {
            Control.MaxDegreeOfParallelism = 7;
            LinearAlgebraControl.Provider = DispatchProxy.Create<ILinearAlgebraProvider, RefusingProvider>();

            Assert.Throws<NotSupportedException>(() => CreateMatrix.DenseIdentity<double>(3).Cholesky());
            Assert.Equal(usual, Runs());
        }
        finally
        {
            (LinearAlgebraControl.Provider, Control.MaxDegreeOfParallelism) = (provider, threads);
        }
    }

    public class RefusingProvider : DispatchProxy
    {
        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) =>
            targetMethod?.Name == nameof(ILinearAlgebraProvider.InitializeVerify) ? null : throw new NotSupportedException(targetMethod?.Name);
    }
}
