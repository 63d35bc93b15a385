from django.urls import path

from design import api, frames_api, joints_api
from design.views import estimates, frames, joints, member, order

urlpatterns = [
    path("orders/<int:pk>/design/", order.design, name="order_design"),
    path("orders/<int:pk>/design/check/", order.check, name="check_order"),
    path("orders/<int:pk>/design/report/", order.report, name="order_report"),
    path("orders/<int:pk>/selection/", order.selection, name="order_selection"),
    path("orders/<int:order_pk>/members/new/", member.edit, name="new_member"),
    path("members/<int:pk>/", member.member, name="member"),
    path("members/<int:pk>/edit/", member.edit, name="edit_member"),
    path("members/<int:pk>/remove/", member.remove, name="remove_member"),
    path("members/<int:pk>/codes/", member.codes, name="member_codes"),
    path("members/<int:pk>/alternatives/", member.alternatives, name="member_alternatives"),
    path("members/<int:pk>/report.pdf", member.report, name="member_report"),
    path("orders/<int:pk>/frames/", frames.frames, name="order_frames"),
    path("orders/<int:order_pk>/frames/new/", frames.edit, name="new_frame"),
    path("frames/<int:pk>/", frames.frame, name="frame"),
    path("frames/<int:pk>/edit/", frames.edit, name="edit_frame"),
    path("frames/<int:pk>/remove/", frames.remove, name="remove_frame"),
    path("frames/<int:pk>/report.pdf", frames.report, name="frame_report"),
    path("orders/<int:pk>/joints/", joints.joints, name="order_joints"),
    path("orders/<int:order_pk>/joints/new/", joints.edit, name="new_joint"),
    path("joints/<int:pk>/edit/", joints.edit, name="edit_joint"),
    path("joints/<int:pk>/remove/", joints.remove, name="remove_joint"),
    path("calculator/", member.calculator, name="calculator"),
    path("calculator/live/", member.live, name="live"),
    path("estimate/", estimates.quick_estimate, name="estimate"),
    path("replace/", estimates.replace_a_beam, name="replace"),
]
api_routes = {
    "orders": api.OrderDesign,
    "calculations": api.Calculations,
    "frames": frames_api.Frames,
    "joints": joints_api.Joints,
}
