#include <algorithm>
#include <map>
#include <set>
#include <span>

#include <switchq/simulate.hpp>

#include "output/units.hpp"
#include "plot/lanes.hpp"
#include "report/figures.hpp"

namespace switchq::validation {
namespace {

using Events = std::span<const TraceEvent>;

constexpr std::size_t events_searched = 20'000;
constexpr std::size_t most_events = 36;
constexpr double timeline_lane_height = 42;

/// What the timeline shows of an event.
enum class Role {
  starts_work,
  ends_work,
  interruption,
  arrival,
  refusal,
  push_out,
  abandonment,
  none
};

Role role_of(EventKind kind) {
  switch (kind) {
    case EventKind::switch_started:
    case EventKind::switch_resumed:
    case EventKind::service_started:
    case EventKind::service_resumed:
      return Role::starts_work;
    case EventKind::switch_ended:
    case EventKind::switch_dropped:
    case EventKind::served:
      return Role::ends_work;
    case EventKind::switch_interrupted:
    case EventKind::service_interrupted:
    case EventKind::lost:
      return Role::interruption;
    case EventKind::admitted:
      return Role::arrival;
    case EventKind::refused:
      return Role::refusal;
    case EventKind::pushed_out:
      return Role::push_out;
    case EventKind::abandoned:
      return Role::abandonment;
    case EventKind::idle:
      break;
  }
  return Role::none;
}

struct Mark {
  Role role;
  std::string_view label;
  Style style;
  /// Above the middle of the lane. Those who leave the queue are marked on its line, below.
  double lift = 0;
};

constexpr Mark event_marks[] = {
    {Role::arrival, "arrival", {colour::ink, Shape::wedge}, 14},
    {Role::interruption, "interruption", {colour::vermilion, Shape::diamond}, 0},
    {Role::refusal, "refusal", {colour::vermilion, Shape::cross}, 14},
    {Role::push_out, "pushed out", {colour::purple, Shape::square}, -11},
    {Role::abandonment, "abandoned", {colour::green, Shape::circle}, -11}};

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
    const auto is_its_spell = [&](const Spell& spell) {
      return spell.customer == event.customer && spell.customer_class == event.customer_class;
    };
    if (role_of(event.kind) == Role::starts_work) {
      Spell spell{*event.customer_class, event.customer, {event.time, events.back().time}};
      const auto is_in_the_way = [&](const Spell& other) {
        return other.customer_class == spell.customer_class && other.track == spell.track;
      };
      while (std::ranges::any_of(running, is_in_the_way)) ++spell.track;
      running.push_back(spell);
    } else if (const auto ended = std::ranges::find_if(running, is_its_spell);
               ended != running.end()) {
      ended->time.high = event.time;
      done.push_back(*ended);
      running.erase(ended);
    } else if (event.kind == EventKind::switch_ended) {
      // The server began this switch while the system was still empty.
      done.push_back({*event.customer_class, 0, {events.front().time, event.time}});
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
    // A switch made ahead can end in `idle` with no admission before it.
    if (period.size() > 1 && period.size() <= most_events &&
        (best.empty() || interest(period) > interest(best))) {
      best = period;
    }
    start = event + 1;
  }
  return best.empty() ? events.first(std::min(events.size(), most_events)) : best;
}

std::vector<LegendLine> legend_of(Events events, const std::vector<Spell>& spells) {
  LegendLine bars = {{.label = escaped("serving"), .colour = colour::blue, .opacity = 1}};
  if (std::ranges::count(spells, 0U, &Spell::customer) > 0) {
    bars.push_back({.label = escaped("switching"), .colour = colour::orange, .opacity = 1});
  }
  bars.push_back({.label = escaped("waiting"), .colour = colour::grey, .line = true});
  LegendLine marks;
  for (const Mark& mark : event_marks) {
    const auto is_marked = [&](const TraceEvent& event) {
      return role_of(event.kind) == mark.role;
    };
    if (std::ranges::any_of(events, is_marked)) {
      marks.push_back({escaped(mark.label), mark.style.colour, mark.style.shape});
    }
  }
  return {bars, marks};
}

class Timeline {
 public:
  Timeline(const Scenario& scenario, Events events)
      : events_(events),
        spells_(spells_of(events)),
        axis_({shortened(titled("time since the busy period began", scenario.units.time), 48)},
              {0, events.back().time - events.front().time}, 6),
        lanes_(canvas_, axis_, escaped("class"), assign_lanes(scenario), timeline_lane_height,
               legend_of(events, spells_)) {}

  std::string draw(std::string_view title) && {
    draw_waiting();
    for (const Spell& spell : spells_) draw_spell(spell);
    for (const TraceEvent& event : events_) {
      for (const Mark& mark : event_marks) {
        if (role_of(event.kind) != mark.role) continue;
        canvas_.marker({x(event.time), y(*event.customer_class) - mark.lift}, mark.style);
      }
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
