// The time chart has a column for every period between the first and the last, so that a quiet one shows as a gap.
#include "report/html/charts.h"

#include <algorithm>
#include <chrono>
#include <map>
#include <utility>

#include "util/prose.h"

namespace traceparse::html {
namespace {

using Date = std::chrono::year_month_day;

constexpr int kMostColumns = 62;
constexpr int kLeapYear = 2000;  // Stands in where logcat printed no year.

enum class Period : std::uint8_t { day, month, year };

// Consecutive periods have consecutive numbers.
int number_of(const Date& date, Period period) {
  if (period == Period::day) return static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
  const int year = static_cast<int>(date.year());
  return period == Period::year ? year : year * 12 + static_cast<int>(static_cast<unsigned>(date.month())) - 1;
}

std::string name_of(int number, Period period, bool with_year) {
  if (period == Period::year) return std::to_string(number);
  if (period == Period::month) {
    return with_year ? fmt::format("{}-{:02}", number / 12, number % 12 + 1) : fmt::format("month {}", number % 12 + 1);
  }
  const Date date{std::chrono::sys_days(std::chrono::days(number))};
  return fmt::format("{}{:02}-{:02}", with_year ? fmt::format("{}-", static_cast<int>(date.year())) : "",
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
}

Markup columns(const std::map<Date, std::size_t>& counts, bool with_year) {
  const auto fits = [&](Period each) {
    return number_of(counts.rbegin()->first, each) - number_of(counts.begin()->first, each) < kMostColumns;
  };
  const Period period = fits(Period::day) ? Period::day : fits(Period::month) ? Period::month : Period::year;
  std::map<int, std::size_t> totals;
  std::size_t peak = 1;
  for (const auto& [date, count] : counts) peak = std::max(peak, totals[number_of(date, period)] += count);
  const int first = totals.begin()->first;
  const int last = totals.rbegin()->first;
  // A clock that is centuries off would otherwise ask for a column for each year between.
  for (int number = first; fits(period) && number < last; ++number) totals.try_emplace(number, 0);
  Markup items;
  for (const auto& [number, count] : totals) {
    items.add(R"(<li title="{0}: {1}" aria-label="{0}: {1}"><span style="height:{2:.1f}%"></span></li>)",
              name_of(number, period, with_year), counted(count, "ANR"),
              100 * static_cast<double>(count) / static_cast<double>(peak));
  }
  constexpr std::string_view kUnits[] = {"day", "month", "year"};
  return Markup(
      "<ol class=\"columns\">{}</ol>\n<p class=\"axis\"><span>{}</span> <span>up to {} a {}</span> "
      "<span>{}</span></p>\n",
      items, name_of(first, period, with_year), peak, kUnits[static_cast<std::size_t>(period)],
      name_of(last, period, with_year));
}

}  // namespace

Markup track(double start, double length, bool stressed) {
  const auto percent = [](double part, double most) { return part > 0 ? std::min(100 * part, most) : 0; };
  const double left = percent(start, 99);
  return Markup(R"(<span class="track{}"><span style="margin-left:{:.1f}%;width:{:.1f}%"></span></span>)",
                stressed ? " stressed" : "", left, percent(length, 100 - left));
}

Markup bar_chart(const std::vector<Bar>& bars) {
  Markup rows;
  for (const Bar& bar : bars) {
    rows.add("<li><span class=\"label\" title=\"{0}\">{0}</span> {1} <span class=\"figure\">{2}</span></li>\n",
             bar.label, track(0, bar.length, bar.stressed), bar.figure);
  }
  return rows.empty() ? rows : Markup("<ul class=\"bars\">{}</ul>\n", rows);
}

Markup time_chart(const std::vector<Tally>& days) {
  std::map<Date, std::size_t> dated;
  std::map<Date, std::size_t> yearless;
  std::size_t yearless_count = 0;
  for (const Tally& day : days) {
    const bool has_year = !day.value.starts_with("--");
    const std::optional<Timestamp> time =
        parse_timestamp(has_year ? day.value : std::to_string(kLeapYear) + day.value.substr(1));
    if (!time) continue;
    const Date date = std::chrono::year(time->year.value_or(kLeapYear)) / time->month / time->day;
    (has_year ? dated : yearless)[date] += day.count;
    if (!has_year) yearless_count += day.count;
  }
  if (dated.empty()) return yearless.empty() ? Markup() : columns(yearless, false);
  Markup chart = columns(dated, true);
  if (yearless_count > 0)
    chart.add("<p class=\"quiet\">Not shown: {} with no year.</p>\n", counted(yearless_count, "ANR"));
  return chart;
}

}  // namespace traceparse::html
