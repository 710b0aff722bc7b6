using System.Runtime.InteropServices;

namespace Cmaes.Benchmarks.Coco;

/// <summary>COCO's own log, which cocopp reads.</summary>
internal sealed class Observer : IDisposable
{
    private Observer(nint handle) => Handle = handle;

    public nint Handle { get; }

    public string? Folder => Marshal.PtrToStringUTF8(Native.ResultFolder(Handle));

    /// <summary>A log in a new folder under <paramref name="outerFolder"/>. The bbob observer serves every single-objective suite.</summary>
    /// <exception cref="UsageException">COCO's option syntax cannot carry the path.</exception>
    public static Observer Open(string outerFolder, string name) =>
        outerFolder.Length is > 0 and <= 200 && outerFolder.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-".Contains(letter))
            ? new(Native.OpenObserver("bbob", $"outer_folder: {Directory.CreateDirectory(outerFolder)} result_folder: {name} algorithm_name: {name}"))
            : throw new UsageException($"COCO cannot write to '{outerFolder}'. Give a path of at most 200 ASCII letters, digits and /._-");

    public void Dispose() => Native.FreeObserver(Handle);
}
