using IdkS.Service.Answers;
using IdkS.Service.Api;
using IdkS.Service.Ingestion;
using IdkS.Service.Monitoring;
using IdkS.Service.Notices;
using IdkS.Service.Settings;
using IdkS.Service.Storage;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Fleets;
using IdkS.Service.Storage.Legacy;
using IdkS.Service.Storage.Notices;
using IdkS.Service.Storage.States;
using IdkS.Service.Storage.Status;
using IdkS.Service.Timers;
using IdkS.Service.Watching;
using IdkS.Telemetry;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace IdkS.Service;

internal static class ServiceRegistration
{
    /// <summary>Adds the pipeline, the HTTP API, and the work of the timers.</summary>
    /// <exception cref="SettingsException">A setting is wrong, so the host must not start.</exception>
    public static IServiceCollection AddIdkS(this IServiceCollection services, IConfiguration configuration)
    {
        var settings = ServiceSettings.Read(configuration);
        services.TryAddSingleton(StorageConnection.Read(configuration, settings.Storage.Connection).Open());
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton(Roster.InAzure(settings));
        return services
            .AddLogging()
            .AddMetrics()
            .AddSingleton(settings)
            .AddSingleton(new StreamOptions(settings.Detector, settings.Streams))
            .AddSingleton(new EventDecoder(settings.Telemetry))
            .AddSingleton(new WarmCache(settings.CacheMegabytes * 1024L * 1024))
            .AddSingleton<ServiceSignals>()
            .AddSingleton<StorageLayout>()
            .AddSingleton<StateStore>()
            .AddSingleton<StreamDirectory>()
            .AddSingleton<ProgressStore>()
            .AddSingleton<AnomalyStore>()
            .AddSingleton<EpisodeStore>()
            .AddSingleton<EpisodeBackfill>()
            .AddSingleton<EpisodeAdoption>()
            .AddSingleton<RuleStore>()
            .AddSingleton<RejectStore>()
            .AddSingleton<ProbeStore>()
            .AddSingleton<StatusStore>()
            .AddSingleton<ChoreRunner>()
            .AddSingleton<RetentionSweep>()
            .AddSingleton<OutboxPublisher>()
            .AddSingleton<StreamCommitter>()
            .AddSingleton<Ingestor>()
            .AddSingleton<PartitionWatch>()
            .AddSingleton<SilenceWatch>()
            .AddSingleton<HubProgress>()
            .AddSingleton<LocalProgress>()
            .AddSingleton<NoticeStore>()
            .AddSingleton<PostStore>()
            .AddSingleton(provider => new DashboardAddress(settings, configuration, provider.GetService<IServer>()))
            .AddSingleton<PostComposer>()
            .AddSingleton<NewsFinder>()
            .AddSingleton<Dispatchers>()
            .AddSingleton<Inbox>()
            .AddSingleton<FleetStore>()
            .AddSingleton<IncidentStore>()
            .AddSingleton<PendingAnswerStore>()
            .AddSingleton<FleetPublisher>()
            .AddSingleton<IncidentRecall>()
            .AddSingleton<FleetWatch>()
            .AddSingleton<FleetChores>()
            .AddSingleton<ChecksHandler>()
            .AddSingleton<TestNoticeHandler>()
            .AddSingleton<AnomaliesHandler>()
            .AddSingleton<NormalMarks>()
            .AddSingleton<EpisodeAnswers>()
            .AddSingleton<IncidentAnswers>()
            .AddSingleton<Forgetting>()
            .AddSingleton<EpisodesHandler>()
            .AddSingleton<IncidentsHandler>()
            .AddSingleton<GroupsHandler>()
            .AddSingleton<RulesHandler>()
            .AddSingleton<StreamsHandler>()
            .AddSingleton<RejectsHandler>()
            .AddSingleton<PartitionsHandler>()
            .AddSingleton<HealthHandler>()
            .AddSingleton<EventsHandler>()
            .AddSingleton<HttpApi>();
    }
}
