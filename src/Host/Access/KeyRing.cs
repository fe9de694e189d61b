using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace Tandem.Host;

/// <summary>Keeps the Data Protection keys in PostgreSQL, where all nodes find them.</summary>
internal sealed class KeyRing(IServiceProvider services) : IXmlRepository
{
    private ConnectionPool Pool => services.GetRequiredService<Database>().Reserved;

    public IReadOnlyCollection<XElement> GetAllElements() => KeyRingStore.ReadAll(Pool).ConvertAll(XElement.Parse);

    public void StoreElement(XElement element, string friendlyName) =>
        KeyRingStore.Add(Pool, element.ToString(SaveOptions.DisableFormatting));
}
