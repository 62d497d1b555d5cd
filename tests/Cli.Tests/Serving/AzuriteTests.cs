using Azure.Data.Tables;
using Azure.Storage.Blobs;
using IdkS.Tests.Support;

namespace IdkS.Cli.Tests.Serving;

public sealed class AzuriteTests
{
    [Fact]
    public async Task Each_test_account_is_empty_and_its_own()
    {
        var (first, second) = (await TestStorage.NewAccountAsync(), await TestStorage.NewAccountAsync());

        await new BlobContainerClient(first, "container").CreateAsync();
        await new TableClient(first, "readings").CreateAsync();

        Assert.Empty(new BlobServiceClient(second).GetBlobContainers());
        Assert.Empty(new TableServiceClient(second).Query());
    }
}
