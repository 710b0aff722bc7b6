using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Vocabulary;

/// <summary>Dependencies run one way: no compiled type refers to one whose source lies in a higher layer.</summary>
public partial class LayerTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly string Root = Path.Combine(SharedData.Repository, "src", "Cmaes.Functional");

    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    private static readonly ILookup<string, int> Layers = (
        from path in Directory.EnumerateFiles(Root, "*.cs", SearchOption.AllDirectories)
        let parts = Path.GetRelativePath(Root, path).Split(Path.DirectorySeparatorChar)
        where parts[0] is not ("obj" or "Numerics")
        from declaration in TypeDeclaration().Matches(File.ReadAllText(path))
        select (Name: declaration.Groups[1].Value, Layer: LayerOf(parts))).ToLookup(type => type.Name, type => type.Layer);

    [Fact]
    public void No_layer_uses_one_above_it()
    {
        var upward =
            from type in typeof(State).Assembly.GetTypes()
            let layer = LayerOf(type)
            from used in UsedBy(type).SelectMany(Parts).Distinct()
            where LayerOf(used) > layer
            select $"{type.FullName} uses {used.Name}";

        Assert.Equal([1, 2, 3, 4, 5], new[] { typeof(State), typeof(CmaState), typeof(Bounding), typeof(Result), typeof(Cma) }.Select(LayerOf));
        Assert.Contains(typeof(BoundedStrategy), UsedBy(typeof(Bounding)));
        Assert.True(!upward.Any(), string.Join('\n', upward));
    }

    private static int LayerOf(string[] path) => path switch
    {
        [var file] when file.StartsWith("Cma.", StringComparison.Ordinal) => 5,
        [_] or ["Internal" or "Sampling" or "Termination", ..] => 1,
        ["Strategies", ..] => 2,
        ["Combinators", ..] => 3,
        ["Running" or "Storage", ..] => 4,
        _ => 5,
    };

    /// <summary>Null for a type that is another assembly's, or the compiler's own.</summary>
    private static int? LayerOf(Type type) =>
        type.Assembly != typeof(State).Assembly || type.IsGenericParameter ? null
        : type.DeclaringType is { } outer ? LayerOf(outer)
        : type.Namespace == "Cmaes.Functional.Numerics" ? 0
        : Layers[type.Name.Split('`')[0]].Max(layer => (int?)layer);

    private static IEnumerable<Type> Parts(Type type) =>
        type.HasElementType ? Parts(type.GetElementType()!) : type.GenericTypeArguments.SelectMany(Parts).Append(type);

    private static IEnumerable<Type> UsedBy(Type type) =>
    [
        type.BaseType ?? type,
        .. type.GetInterfaces(),
        .. type.GetFields(Declared).Select(field => field.FieldType),
        .. type.GetMethods(Declared).Select(method => method.ReturnType),
        .. type.GetMembers(Declared).OfType<MethodBase>().SelectMany(method => method.GetParameters().Select(p => p.ParameterType).Concat(InBody(method))),
    ];

    private static IEnumerable<Type> InBody(MethodBase method)
    {
        var il = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < il.Length;)
        {
            var code = Codes[il[at] == 0xFE ? (short)(0xFE00 | il[at + 1]) : il[at]];
            at += code.Size;
            if (code.OperandType is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok)
            {
                var arguments = method.IsGenericMethod ? method.GetGenericArguments() : [];
                var member = method.Module.ResolveMember(BitConverter.ToInt32(il, at), method.DeclaringType!.GetGenericArguments(), arguments)!;
                Type[] named = [member as Type ?? member.DeclaringType!, .. (member as MethodInfo)?.GetGenericArguments() ?? []];
                foreach (var type in named)
                {
                    yield return type;
                }
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(il, at),
                _ => 4,
            };
        }
    }

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*?(?:class|record struct|record|struct|enum|interface|delegate \S+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();
}
