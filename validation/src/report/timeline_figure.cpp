#include <algorithm>
#include <map>
#include <set>
#include <span>

#include <switchq/simulate.hpp>

#include "plot/lanes.hpp"
#include "report/figures.hpp"

namespace switchq::validation {
namespace {

using Events = std::span<const TraceEvent>;

constexpr std::size_t events_searched = 20'000;
constexpr std::size_t most_events = 36;
constexpr double timeline_lane_height = 42;

bool starts_work(EventKind kind) {
  return kind == EventKind::switch_started || kind == EventKind::switch_resumed ||
         kind == EventKind::service_started || kind == EventKind::service_resumed;
}

bool is_interruption(EventKind kind) {
  return kind == EventKind::switch_interrupted || kind == EventKind::service_interrupted ||
         kind == EventKind::lost;
}

/// A stretch of switching (customer 0) or of service.
struct Spell {
  std::size_t customer_class = 0;
  std::uint64_t customer = 0;
  Interval time;
  /// Spells of a class that overlap, as with several servers, have different tracks.
  std::size_t track = 0;
};

std::vector<Spell> spells_of(Events events) {
  std::vector<Spell> done;
  std::vector<Spell> running;
  for (const TraceEvent& event : events) {
    if (!event.customer_class) continue;
    if (starts_work(event.kind)) {
      Spell spell{*event.customer_class, event.customer, {event.time, events.back().time}};
      const auto is_in_the_way = [&](const Spell& other) {
        return other.customer_class == spell.customer_class && other.track == spell.track;
      };
      while (std::ranges::any_of(running, is_in_the_way)) ++spell.track;
      running.push_back(spell);
    } else if (const auto ended = std::ranges::find(running, event.customer, &Spell::customer);
               ended != running.end()) {
      ended->time.high = event.time;
      done.push_back(*ended);
      running.erase(ended);
    }
  }
  done.insert(done.end(), running.begin(), running.end());
  return done;
}

/// More for each kind of event and each class on show, and for each spell long enough to be seen.
double interest(Events events) {
  std::set<EventKind> kinds;
  std::set<std::optional<std::size_t>> classes;
  for (const TraceEvent& event : events) {
    kinds.insert(event.kind);
    classes.insert(event.customer_class);
  }
  auto score = static_cast<double>(3 * kinds.size() + 2 * classes.size());
  const double visible = (events.back().time - events.front().time) / 80;
  for (const Spell& spell : spells_of(events)) {
    score += spell.time.high - spell.time.low > visible ? 0.5 : -0.25;
  }
  return score;
}

/// The most interesting of the short busy periods or, if there is none, the start of the first.
Events best_period(Events events) {
  Events best;
  auto start = events.begin();
  for (auto event = start; event != events.end(); ++event) {
    if (event->kind != EventKind::idle) continue;
    const Events period(std::ranges::find(start, event, EventKind::admitted, &TraceEvent::kind),
                        event + 1);
    if (period.size() <= most_events && (best.empty() || interest(period) > interest(best))) {
      best = period;
    }
    start = event + 1;
  }
  return best.empty() ? events.first(std::min(events.size(), most_events)) : best;
}

constexpr Style arrival_style{colour::ink, Shape::wedge};
constexpr Style refusal_style{colour::vermilion, Shape::cross};
constexpr Style interruption_style{colour::vermilion, Shape::diamond};

std::optional<Style> mark_of(EventKind kind) {
  if (kind == EventKind::admitted) return arrival_style;
  if (kind == EventKind::refused) return refusal_style;
  return is_interruption(kind) ? std::optional(interruption_style) : std::nullopt;
}

std::vector<LegendLine> legend_of(Events events, const std::vector<Spell>& spells) {
  LegendLine bars = {{.label = escaped("serving"), .colour = colour::blue, .opacity = 1}};
  if (std::ranges::count(spells, 0U, &Spell::customer) > 0) {
    bars.push_back({.label = escaped("switching"), .colour = colour::orange, .opacity = 1});
  }
  bars.push_back({.label = escaped("waiting"), .colour = colour::grey, .line = true});
  LegendLine marks;
  for (const auto& [label, style] : {std::pair("arrival", arrival_style),
                                     {"interruption", interruption_style},
                                     {"refusal", refusal_style}}) {
    const auto is_marked = [shape = style.shape](const TraceEvent& event) {
      const auto mark = mark_of(event.kind);
      return mark && mark->shape == shape;
    };
    if (std::ranges::any_of(events, is_marked)) {
      marks.push_back({escaped(label), style.colour, style.shape});
    }
  }
  return {bars, marks};
}

class Timeline {
 public:
  Timeline(const Scenario& scenario, Events events)
      : events_(events),
        spells_(spells_of(events)),
        axis_({escaped("time since the busy period began")},
              {0, events.back().time - events.front().time}, 6),
        lanes_(canvas_, axis_, escaped("class"), assign_lanes(scenario), timeline_lane_height,
               legend_of(events, spells_)) {}

  std::string draw(std::string_view title) && {
    draw_waiting();
    for (const Spell& spell : spells_) draw_spell(spell);
    for (const TraceEvent& event : events_) {
      const auto mark = mark_of(event.kind);
      if (!mark) continue;
      const double lift = is_interruption(event.kind) ? 0 : 14;
      canvas_.marker({x(event.time), y(*event.customer_class) - lift}, *mark);
    }
    return canvas_.svg(lanes_.height(), title);
  }

 private:
  /// Only the classes that take part get a lane. Returns their names.
  std::vector<std::string> assign_lanes(const Scenario& scenario) {
    for (const TraceEvent& event : events_) {
      if (event.customer_class) lane_of_[*event.customer_class] = 0;
    }
    std::vector<std::string> names;
    for (auto& [k, lane] : lane_of_) {
      lane = names.size();
      names.push_back(scenario.classes[k].name);
    }
    return names;
  }

  [[nodiscard]] double x(double time) const { return axis_.position(time - events_.front().time); }
  [[nodiscard]] double y(std::size_t k) const { return lanes_.middle(lane_of_.at(k)) + 3; }

  [[nodiscard]] std::int64_t in_service(std::size_t k, double time) const {
    return std::ranges::count_if(spells_, [&](const Spell& spell) {
      return spell.customer_class == k && spell.customer != 0 && spell.time.low <= time &&
             time < spell.time.high;
    });
  }

  void draw_waiting() {
    for (std::size_t i = 0; i + 1 < events_.size(); ++i) {
      const double from = events_[i].time;
      const double to = events_[i + 1].time;
      for (const auto& [k, lane] : lane_of_) {
        if (from == to || events_[i].present[k] <= in_service(k, from)) continue;
        canvas_.line({{x(from), y(k) + 11}, {x(to), y(k) + 11}}, {colour::grey, 1.5});
      }
    }
  }

  void draw_spell(const Spell& spell) {
    std::size_t tracks = 1;
    for (const Spell& other : spells_) {
      if (other.customer_class == spell.customer_class) tracks = std::max(tracks, other.track + 1);
    }
    const double height = 18 / static_cast<double>(tracks);
    const double top = y(spell.customer_class) - 9 + height * static_cast<double>(spell.track);
    const double left = x(spell.time.low);
    // The gap at the end tells one customer from the next.
    canvas_.fill({left, top, std::max(x(spell.time.high) - 0.8, left + 0.5), top + 0.9 * height},
                 spell.customer == 0 ? colour::orange : colour::blue);
  }

  Events events_;
  std::vector<Spell> spells_;
  std::map<std::size_t, std::size_t> lane_of_;
  Canvas canvas_;
  Axis axis_;
  Lanes lanes_;
};

}  // namespace

std::optional<Figure> timeline_figure(const Scenario& scenario) {
  const std::vector<TraceEvent> events = trace(scenario, events_searched);
  const Events period = best_period(events);
  if (period.empty()) return std::nullopt;
  const bool whole = period.back().kind == EventKind::idle;
  const std::string title = whole ? "One busy period" : "The start of a busy period";
  return Figure{title,
                whole ? "Picked from a simulated run to show many kinds of event, not as typical."
                      : "From an empty system; no busy period was short enough to draw whole.",
                Timeline(scenario, period).draw(title)};
}

}  // namespace switchq::validation
