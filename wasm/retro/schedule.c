// Decides which notes get one of channels 0 to 5 (low) and which one of 6 to 8 (high), which rhythm
// mode takes over. The search is exact, and takes constant time for each note.
//
// A note holds one of nine seats while it is reserved. A choice is the set of seats whose notes are
// high, as a number of nine bits. Going forwards, each note records all the choices that are
// possible once it has started. Going backwards, each picks one that agrees with the pick of the
// next note.

#include "core/maths.h"
#include "core/text.h"
#include "retro/score.h"

enum { RETRO_CHOICES = 1 << RETRO_CHANNELS, RETRO_CHOICE_WORDS = RETRO_CHOICES / 64 };

// A set of choices, with a bit for each.
typedef struct {
  uint64_t words[RETRO_CHOICE_WORDS];
} retro_choices;

// The state of the search when a note has started.
typedef struct {
  retro_choices possible;
  uint16_t taken; // seats
  uint8_t seat;
} retro_stage;

typedef struct {
  retro_choices low[RETRO_CHANNELS];         // those in which a seat is low
  retro_choices fitting[RETRO_CHANNELS + 1]; // those in which so many notes fit both groups
} retro_choice_tables;

// A radix sort, which keeps the script's order within a cycle. Its four passes end where they
// began.
static void sort_events(retro_events events, retro_event *spare) {
  retro_event *from = events.at;
  uint32_t sorted = 1;
  while (sorted < events.count && from[sorted - 1].start <= from[sorted].start)
    sorted++;
  for (uint32_t shift = 0; shift < 32 && sorted < events.count; shift += 8) {
    uint32_t places[257] = {0};
    for (uint32_t i = 0; i < events.count; i++)
      places[(from[i].start >> shift & 255) + 1]++;
    for (uint32_t digit = 1; digit < 256; digit++)
      places[digit] += places[digit - 1];
    retro_event *to = from == spare ? events.at : spare;
    for (uint32_t i = 0; i < events.count; i++)
      to[places[from[i].start >> shift & 255]++] = from[i];
    from = to;
  }
}

static bool is_reserved_at(const retro_event *event, uint32_t cycle) {
  return event->start <= cycle && cycle < event->end;
}

static void explain_events_at(kt_loader *loader, retro_events events, uint32_t cycle,
                              const char *what) {
  enum { MOST_LISTED = 20 };
  kt_explain(loader, "; %s on lines ", what);
  uint32_t listed = 0;
  for (uint32_t i = 0; i < events.count && listed <= MOST_LISTED; i++) {
    if (!is_reserved_at(&events.at[i], cycle))
      continue;
    if (listed < MOST_LISTED)
      kt_explain(loader, "%s%u", listed ? ", " : "", events.at[i].line);
    else
      kt_explain(loader, " and more");
    listed++;
  }
}

// The seats whose notes have not ended by `cycle`.
static uint32_t seats_taken_at(const uint32_t *ends, uint32_t cycle) {
  uint32_t taken = 0;
  for (uint32_t seat = 0; seat < RETRO_CHANNELS; seat++)
    taken |= (ends[seat] > cycle) << seat;
  return taken;
}

// Seats the notes in order of time, and returns the first event that is one too many, if any is.
// `fitting` is left with the events before that one.
static const retro_event *seat_notes(const retro_score *score, retro_stage *stages,
                                     retro_score *fitting) {
  uint32_t note_ends[RETRO_CHANNELS] = {0};
  uint32_t hit_ends[RETRO_DRUMS] = {0};
  uint32_t rhythm_end = 0;
  *fitting = *score;
  fitting->notes.count = fitting->hits.count = 0;
  for (;;) {
    const retro_event *note = &score->notes.at[fitting->notes.count];
    const retro_event *hit = &score->hits.at[fitting->hits.count];
    bool has_note = fitting->notes.count < score->notes.count;
    if (fitting->hits.count < score->hits.count && (!has_note || hit->start <= note->start)) {
      if (hit_ends[hit->sound] > hit->start ||
          __builtin_popcount(seats_taken_at(note_ends, hit->start)) > RETRO_LOW_CHANNELS)
        return hit;
      hit_ends[hit->sound] = hit->end;
      rhythm_end = kt_most(rhythm_end, hit->end);
      fitting->hits.count++;
    } else if (has_note) {
      uint32_t taken = seats_taken_at(note_ends, note->start);
      if (__builtin_popcount(taken) ==
          (rhythm_end > note->start ? RETRO_LOW_CHANNELS : RETRO_CHANNELS))
        return note;
      retro_stage *stage = &stages[fitting->notes.count++];
      stage->seat = retro_first_of(~taken);
      stage->taken = taken | 1 << stage->seat;
      note_ends[stage->seat] = note->end;
    } else {
      return NULL;
    }
  }
}

// `surplus` is the event that seat_notes returned, and `fitting` the score before it.
static bool refuse_surplus(kt_loader *loader, const retro_score *score, const retro_score *fitting,
                           const retro_event *surplus) {
  static const char *const drum_names[] = {"bass drum", "snare", "tom-tom", "cymbal", "hi-hat"};
  uint32_t cycle = surplus->start;
  bool is_hit =
      fitting->hits.count < score->hits.count && surplus == &score->hits.at[fitting->hits.count];
  bool has_drums = is_hit;
  for (uint32_t i = 0; i < fitting->hits.count; i++) {
    const retro_event *hit = &score->hits.at[i];
    has_drums |= hit->end > cycle;
    if (is_hit && hit->end > cycle && hit->sound == surplus->sound)
      return kt_fail(loader, KT_INVALID,
                     "cycle %u: the %s has two rhythm events at once, on lines %u and %u", cycle,
                     drum_names[hit->sound], hit->line, surplus->line);
  }
  kt_fail(loader, KT_INVALID, "cycle %u: there are more than %s", cycle,
          has_drums ? "6 melodic events at once with a rhythm event" : "9 melodic events at once");
  explain_events_at(loader, score->notes, cycle, "melodic events");
  if (has_drums)
    explain_events_at(loader, score->hits, cycle, "rhythm events");
  return false;
}

static void fill_choice_tables(retro_choice_tables *tables) {
  for (uint32_t choice = 0; choice < RETRO_CHOICES; choice++) {
    uint64_t bit = (uint64_t)1 << choice % 64;
    int high = __builtin_popcount(choice);
    for (int i = 0; i < RETRO_CHANNELS; i++) {
      if (!(choice >> i & 1))
        tables->low[i].words[choice / 64] |= bit;
      if (high <= RETRO_HIGH_CHANNELS && i + 1 - high <= RETRO_LOW_CHANNELS)
        tables->fitting[i + 1].words[choice / 64] |= bit;
    }
  }
}

// Adds each choice with the seat in the other group.
static void allow_either_group(retro_choices *set, const retro_choice_tables *tables,
                               uint32_t seat) {
  uint32_t distance = 1 << seat;
  for (uint32_t i = 0; i < RETRO_CHOICE_WORDS; i++) {
    uint64_t word = set->words[i];
    uint64_t low = tables->low[seat].words[i];
    set->words[i] |= distance < 64 ? (word & low) << distance | (word & ~low) >> distance
                                   : set->words[i ^ distance / 64];
  }
}

// Returns false if none is left.
static bool keep_only_choices(retro_choices *set, const retro_choices *allowed) {
  uint64_t any = 0;
  for (uint32_t i = 0; i < RETRO_CHOICE_WORDS; i++)
    any |= set->words[i] &= allowed->words[i];
  return any;
}

static bool refuse_assignment(kt_loader *loader, const retro_score *score, uint32_t cycle,
                              uint32_t next_hit) {
  kt_fail(loader, KT_INVALID,
          "cycle %u: no assignment of channels exists, since a note keeps its channel, and one "
          "that overlaps a rhythm event needs one of channels 0 to 5",
          cycle);
  explain_events_at(loader, score->notes, cycle, "melodic events");
  if (next_hit < score->hits.count)
    kt_explain(loader, "; the next rhythm event is at cycle %u, on line %u",
               score->hits.at[next_hit].start, score->hits.at[next_hit].line);
  return false;
}

static bool find_possible_choices(kt_loader *loader, const retro_score *score,
                                  retro_stage *stages) {
  retro_choice_tables tables = {0};
  fill_choice_tables(&tables);
  retro_choices possible = {{1}};
  uint32_t taken = 0;
  uint32_t hit = 0; // the first that does not end before the note
  for (uint32_t i = 0; i < score->notes.count; i++) {
    const retro_event *note = &score->notes.at[i];
    retro_stage *stage = &stages[i];
    uint32_t staying = stage->taken & ~(1 << stage->seat);
    // A seat that is left counts as low, whatever it was.
    for (uint32_t left = taken & ~staying; left; left &= left - 1) {
      allow_either_group(&possible, &tables, retro_first_of(left));
      keep_only_choices(&possible, &tables.low[retro_first_of(left)]);
    }
    taken = stage->taken;

    while (hit < score->hits.count && score->hits.at[hit].end <= note->start)
      hit++;
    bool meets_drums = hit < score->hits.count && score->hits.at[hit].start < note->end;
    if (!meets_drums)
      allow_either_group(&possible, &tables, stage->seat);
    if (!keep_only_choices(&possible, &tables.fitting[__builtin_popcount(taken)]))
      return refuse_assignment(loader, score, note->start, hit);
    stage->possible = possible;
  }
  return true;
}

// Low is tried first, which spares the ring of the drums and the writes that reload them.
static void pick_groups(retro_events notes, const retro_stage *stages) {
  uint32_t settled = 0; // the seats whose notes last into the next stage
  uint32_t choice = 0;
  for (uint32_t i = notes.count; i--;) {
    const retro_stage *stage = &stages[i];
    uint32_t open = stage->taken & ~settled;
    uint32_t kept = choice & settled;
    choice = kept;
    while (!(stage->possible.words[choice / 64] >> choice % 64 & 1))
      choice = kept | (((choice & open) - open) & open); // the next subset of the open seats
    notes.at[i].is_high = choice >> stage->seat & 1;
    settled = stage->taken & ~(1 << stage->seat);
  }
}

bool retro_schedule(kt_loader *loader, retro_score *score) {
  retro_stage *stages = KT_RESERVE(loader, retro_stage, score->notes.count);
  retro_event *spare =
      KT_RESERVE(loader, retro_event, kt_most(score->notes.count, score->hits.count));
  if (!spare)
    return false;
  sort_events(score->notes, spare);
  sort_events(score->hits, spare);
  retro_score fitting;
  const retro_event *surplus = seat_notes(score, stages, &fitting);
  // The events before a surplus one may have no assignment either, and the first fault counts.
  if (!find_possible_choices(loader, &fitting, stages))
    return false;
  if (surplus)
    return refuse_surplus(loader, score, &fitting, surplus);
  pick_groups(score->notes, stages);
  return true;
}
