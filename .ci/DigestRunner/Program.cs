// Runs the tests of every class with "Digest" in its name where xunit's own runner cannot: under an emulator, or compiled ahead of time.
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Cmaes.Properties.Contract;
using Xunit;
using Xunit.Sdk;

var width = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;
Console.WriteLine($"{RuntimeInformation.ProcessArchitecture}, {(RuntimeFeature.IsDynamicCodeCompiled ? "JIT" : "AOT")}, vectors of {width} bits");

var cases =
    from type in typeof(DigestContract).Assembly.GetExportedTypes()
    where type.Name.Contains("Digest", StringComparison.Ordinal)
    from method in type.GetMethods()
    where method.GetCustomAttribute<FactAttribute>() is { Skip: null }
    from row in method.GetParameters().Length == 0 ? [[]] : method.GetCustomAttributes<DataAttribute>().SelectMany(data => data.GetData(method))
    select (Type: type, Method: method, Row: row);

var (passed, failed) = (0, 0);
foreach (var (type, method, row) in cases)
{
    try
    {
        var tests = Activator.CreateInstance(type);
        using var cleanUp = tests as IDisposable;
        await (method.Invoke(tests, BindingFlags.DoNotWrapExceptions, binder: null, row, culture: null) as Task ?? Task.CompletedTask);
        passed++;
    }
    catch (Exception error)
    {
        Console.WriteLine($"{type.Name}.{method.Name}({string.Join(", ", row)}): {error.Message}");
        failed++;
    }
}

Console.WriteLine($"digests: {passed} passed, {failed} failed");
return failed == 0 && passed > 0 ? 0 : 1;
