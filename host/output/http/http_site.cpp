#include "host/output/http/http_site.hpp"

#include <atomic>
#include <condition_variable>
#include <mutex>

#include "host/base/os/clocks.hpp"
#include "host/base/values/error.hpp"
#include "host/output/formats/fixing_report.hpp"
#include "host/output/formats/json.hpp"
#include "host/output/http/access.hpp"
#include "host/output/http/metrics.hpp"
#include "host/output/page/day_view.hpp"
#include "host/output/page/page.hpp"

namespace fxfix {
namespace {

// A status older than this means that the control thread is stuck.
constexpr Duration kStaleAfter = std::chrono::seconds{5};

HttpReply TextReply(std::string_view type, std::string text) {
  return {.type = fmt::format("{}; charset=utf-8", type),
          .write = [text = std::move(text)](const Output& output) { output(text); }};
}

std::vector<Section> SectionsOf(const ApplianceStatus& appliance) {
  Record status = appliance.about;
  status.push_back(
      {"time", Timestamp(std::chrono::floor<std::chrono::microseconds>(appliance.clock))});
  status.push_back(
      {"next_window_start", appliance.next_window ? Cell(appliance.next_window->start) : Cell()});
  status.push_back(
      {"next_window_end", appliance.next_window ? Cell(appliance.next_window->end) : Cell()});
  status.insert(status.end(), appliance.status.begin(), appliance.status.end());
  return {SingleSection("status", std::move(status)), ListSection("alarms", {}, appliance.alarms)};
}

// `name` is that of one section, or empty for all of them.
HttpReply ApiReply(std::string_view name, const std::shared_ptr<const DayResults>& day,
                   const ApplianceStatus& appliance) {
  const auto fixings = std::make_shared<const std::vector<Fixing>>(day->Fixings());
  std::vector<Section> sections = SectionsOf(appliance);
  sections.insert(sections.begin(),
                  {FixingsSection(*fixings), day->decisions.exercises, day->decisions.hedges});
  if (!name.empty())
    std::erase_if(sections, [&](const Section& section) { return section.name != name; });
  if (sections.empty())
    return PlainReply(404, "there are fixings, exercises, hedges, status and alarms");
  return {.type = "application/json",
          .write = [day, fixings, sections](const Output& output) { WriteJson(sections, output); }};
}

}  // namespace

class HttpSite::Parts {
 public:
  struct State {
    std::shared_ptr<const DayResults> day;
    std::shared_ptr<const ApplianceStatus> appliance;
    Timestamp at;  // when `appliance` was set, on the steady clock
    bool is_closed = false;

    [[nodiscard]] std::optional<std::string> WhyUnhealthy() const {
      if (ReadSteadyClock() - at > kStaleAfter) return "the control thread has stopped reporting";
      return appliance->why_unhealthy;
    }
  };

  explicit Parts(const HttpSettings& settings) : access_rules_{settings.hosts} {
    if (settings.token_file) access_rules_.token = ReadToken(*settings.token_file);
    static const ExerciseReport kNone;
    state_.day = std::make_shared<DayResults>(DayResults{.decisions = DecisionsOf(kNone)});
    const auto answer = [this](const HttpRequest& request) { return Answer(request); };
    try {
      server_.emplace(settings.listen.value_or(HttpSettings::kDefaultAddress), answer);
    } catch (const Error& error) {
      if (settings.listen) throw Error("the page cannot be served: {}", error.what());
      server_.emplace(Endpoint{HttpSettings::kDefaultAddress.address, 0}, answer);
    }
  }

  [[nodiscard]] Endpoint Address() const { return server_->Address(); }

  void Change(const std::function<void(State&)>& change) {
    {
      const std::scoped_lock lock(mutex_);
      change(state_);
    }
    changed_.notify_all();
  }

 private:
  State ReadState() {
    const std::scoped_lock lock(mutex_);
    return state_;
  }

  HttpReply Answer(const HttpRequest& request) {
    auto refusal = TryRefuse(request, access_rules_);
    HttpReply reply = refusal ? std::move(*refusal) : Route(request.path);
    reply.headers.insert(reply.headers.end(), {{"Cache-Control", "no-store"},
                                               {"Content-Security-Policy",
                                                "default-src 'none'; script-src 'self'; style-src "
                                                "'self'; connect-src 'self'; img-src data:; "
                                                "base-uri 'none'; frame-ancestors 'none'"},
                                               {"Cross-Origin-Resource-Policy", "same-origin"},
                                               {"X-Content-Type-Options", "nosniff"}});
    return reply;
  }

  HttpReply Route(const std::string& path) {
    constexpr std::string_view kApi = "/api/v1";
    const State state = ReadState();
    if (!state.appliance) return PlainReply(503, "fxfix is starting");
    if (path == "/") return TextReply("text/html", LivePage());
    if (path == "/page/events") return OpenStream();
    for (const PageFile& file : PageFiles()) {
      if (path == fmt::format("/page/{}", file.name))
        return TextReply(file.type, std::string(file.text));
    }
    const auto why_unhealthy = state.WhyUnhealthy();
    if (path == "/healthz")
      return PlainReply(why_unhealthy ? 503 : 200, why_unhealthy.value_or("ok"));
    if (path == "/metrics")
      return TextReply("text/plain; version=0.0.4",
                       WriteMetrics(*state.appliance, !why_unhealthy, *state.day));
    if (path == kApi || path.starts_with(fmt::format("{}/", kApi)))
      return ApiReply(path.substr(std::min(kApi.size() + 1, path.size())), state.day,
                      *state.appliance);
    return PlainReply(404, "there are /, /api/v1, /healthz and /metrics");
  }

  HttpReply OpenStream() {
    // The reservation is released when the reply is destroyed, whether or not it was ever written.
    const bool has_room = ++streams_ <= kMaxStreams;
    const std::shared_ptr<std::atomic<int>> reservation(
        &streams_, [](std::atomic<int>* streams) { --*streams; });
    if (!has_room) return PlainReply(503, "too many pages are open");
    return {.type = "text/event-stream",
            .write = [this, reservation](const Output& output) { Stream(output); },
            .headers = {{"X-Accel-Buffering", "no"}}};
  }

  // A slow client skips to the latest, and a stuck appliance sends nothing, which the page notices.
  void Stream(const Output& output) {
    for (State sent;;) {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] {
        return state_.is_closed || state_.day != sent.day || state_.appliance != sent.appliance;
      });
      State state = state_;
      lock.unlock();
      if (state.is_closed) return;
      if (state.day != sent.day)
        output(fmt::format("event: day\ndata: {}\n\n", *Render(state.day)));
      if (state.appliance != sent.appliance) {
        ApplianceStatus appliance = *state.appliance;
        const Duration age = ReadSteadyClock() - state.at;
        appliance.clock += age;
        if (age < kStaleAfter)
          output(fmt::format("event: pulse\ndata: {}\n\n", ToPageJson(SectionsOf(appliance))));
      }
      output("");
      sent = std::move(state);
    }
  }

  std::shared_ptr<const std::string> Render(const std::shared_ptr<const DayResults>& day) {
    const std::scoped_lock lock(render_mutex_);
    if (rendered_day_ != day)
      rendered_ = std::make_shared<const std::string>(ToPageJson(ViewOf(*day)));
    rendered_day_ = day;
    return rendered_;
  }

  AccessRules access_rules_;
  std::atomic<int> streams_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  State state_;

  std::mutex render_mutex_;  // so that a day is rendered once for all clients
  std::shared_ptr<const DayResults> rendered_day_;
  std::shared_ptr<const std::string> rendered_;

  std::optional<HttpServer> server_;  // last, because its threads use the rest
};

HttpSite::HttpSite(const HttpSettings& settings) : parts_(std::make_unique<Parts>(settings)) {}

HttpSite::~HttpSite() {
  parts_->Change([](Parts::State& state) { state.is_closed = true; });  // ends the streams
}

std::string HttpSite::Url() const {
  return fmt::format("http://{}/", FormatEndpoint(parts_->Address()));
}

void HttpSite::OnResults(const ResultUpdate& update) {
  auto day = DayOf(update);
  parts_->Change([&](Parts::State& state) { state.day.swap(day); });
}

void HttpSite::Show(ApplianceStatus appliance) {
  auto shared = std::make_shared<const ApplianceStatus>(std::move(appliance));
  parts_->Change([&](Parts::State& state) {
    state.appliance.swap(shared);
    state.at = ReadSteadyClock();
  });
}

void CheckToken(const std::string& path) { static_cast<void>(ReadToken(path)); }

}  // namespace fxfix
