// Small physical models: a mass on a spring, and a ball on a moving floor.

#include "synthdef/ugens/rare/steps.h"

typedef struct {
  float position, speed; // the speed is for a frame
  float floor;           // a frame ago
} body_state;

// It gives the force on the mass.
static float step_Spring(kt_unit *unit, const float *in) {
  enum { PUSH, STIFFNESS, DAMPING };
  body_state *mass = unit->state;
  float seconds = kt_sample_seconds(unit);
  float force = in[PUSH] * seconds - mass->position * (in[STIFFNESS] * seconds);
  mass->speed = kt_flush((mass->speed + force) * (1 - in[DAMPING]));
  mass->position += mass->speed;
  return force * (float)kt_sample_rate(unit);
}

KT_STEPPED(Spring, 1, .inputs = 3, .state = sizeof(body_state));

enum { BALL_FLOOR, BALL_GRAVITY, BALL_DAMPING, BALL_FRICTION, BALL_INPUTS };

// Ball gives its height, and TBall (variant 1) the speed of each impact.
static float bounce_ball(kt_unit *unit, const float *in) {
  body_state *ball = unit->state;
  bool gives_impacts = unit->ugen->variant;
  if (unit->voice->block < 0)
    ball->position = ball->floor = in[BALL_FLOOR];
  float seconds = kt_sample_seconds(unit);
  float fall = in[BALL_GRAVITY] * seconds;
  float floor = in[BALL_FLOOR];
  ball->position += ball->speed -= fall;
  float height = ball->position - floor;
  float impact = (float)kt_clip(floor - ball->floor, -1000 * seconds, 1000 * seconds) - ball->speed;
  ball->floor = floor;

  // Near the floor the ball is dragged along, and nearer still it rests.
  float reach = in[BALL_FRICTION] * in[BALL_GRAVITY];
  if (__builtin_fabsf(height) < reach * 0.005F) {
    *ball = (body_state){floor + fall, 0, floor};
  } else if (__builtin_fabsf(height) < reach) {
    float grip = seconds * (gives_impacts ? 10000 : 1000);
    ball->speed += grip * impact;
    ball->position -= grip * height;
  } else if (height <= 0) {
    float roughness = in[BALL_GRAVITY] * (gives_impacts ? 0.001F : 0.00005F);
    impact *= 1 - in[BALL_DAMPING];
    *ball = (body_state){floor - height, impact + roughness * kt_random(unit), floor};
    return gives_impacts ? impact : ball->position;
  }
  return gives_impacts ? 0 : ball->position;
}

static void run_ball(kt_unit *unit, int frames) { kt_run_steps(unit, frames, bounce_ball, 1); }

#define KT_BALL .run = run_ball, .state = sizeof(body_state), .inputs = BALL_INPUTS, .outputs = 1

const kt_ugen kt_Ball = {KT_BALL};
const kt_ugen kt_TBall = {KT_BALL, .variant = 1};
