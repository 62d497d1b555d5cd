using System.Net.Http.Json;
using System.Text;
using System.Web;

namespace IdkS.Tests.Support.Faults;

/// <summary>Answers a query as Azure may and Azurite never does: with few rows or none, and a token for where to go on.</summary>
internal static class TablePage
{
    /// <summary>The token is in Azurite's form, so that it can take the query over.</summary>
    public static HttpResponseMessage Of(IEnumerable<object> rows, string nextPartition, string nextKey) => new()
    {
        Content = JsonContent.Create(new { value = rows }),
        Headers =
        {
            { "x-ms-continuation-NextPartitionKey", Convert.ToBase64String(Encoding.UTF8.GetBytes(nextPartition)) },
            { "x-ms-continuation-NextRowKey", Convert.ToBase64String(Encoding.UTF8.GetBytes(nextKey)) },
        },
    };

    /// <returns>The row key at which a query goes on; null for its first page.</returns>
    public static string StartOf(StorageCall call) => HttpUtility.ParseQueryString(call.Query.Replace("+", "%2B"))["NextRowKey"] is { } key
        ? Encoding.UTF8.GetString(Convert.FromBase64String(key))
        : null;
}
